#include "client/command/options.h"

#include "base/number.h"

const Option options[] = {
    {"server", OPTION_TEXT, .placeholder = "URL", "The server's address", .alias = "--url"},
    {"token", OPTION_TEXT, .placeholder = "TOKEN", "A team's token, or the organiser's"},
    {"json", OPTION_SWITCH, .help = "Print one JSON object, and nothing else"},
    {"help", OPTION_SWITCH, .help = "Describe the command", .alias = "-h"},
    {"version", OPTION_SWITCH, .help = "Print the version"},

    {"competition", OPTION_TEXT, .placeholder = "ID", "The competition", .alias = "-c"},
    {"instance", OPTION_TEXT, .placeholder = "NAME", "One instance of the competition"},
    {"instances", OPTION_TEXT, .placeholder = "GLOB",
     "Only these; commas separate several patterns"},
    {"output", OPTION_TEXT, .placeholder = "PATH", "Where to write the result", .alias = "-o"},
    {"seed", OPTION_COUNT, .placeholder = "N", "The seed of the random numbers"},
    {"time-limit", OPTION_NUMBER, .placeholder = "SECONDS",
     "For each instance, or for a whole training"},
    {"threads", OPTION_COUNT, .placeholder = "N", "How many to use; by default, one a core"},
    {"param", OPTION_TEXTS, .placeholder = "KEY=VALUE", "Set a parameter of the solver; repeatable",
     .alias = "-p"},
    {"preset", OPTION_TEXT, .placeholder = "NAME", "Start from a named set of parameters"},
    {"no-submit", OPTION_SWITCH, .help = "Only write the entry, to --output or standard output"},
    {"dry-run", OPTION_SWITCH, .help = "Check the file's form, with no score and no charge"},
    {"resume", OPTION_SWITCH, .help = "Continue from the checkpoint in the --output folder"},
    {"attach", OPTION_SWITCH, .help = "Store the bounds in the competition (organiser)"},
    {"n-nodes", OPTION_COUNTS, .placeholder = "N", "The size of a generated instance",
     .alias = "--nodes"},
    {"instance-seed", OPTION_COUNT, .placeholder = "N", "The seed of the generated instance"},
    {"instance-file", OPTION_TEXT, .placeholder = "FILE",
     "An instance that the server does not hold"},
    {"matrix", OPTION_TEXT, .placeholder = "FILE", "Its distance matrix"},
    {"count", OPTION_COUNT, .placeholder = "N", "How many instances of each size"},
    {"csv", OPTION_SWITCH, .help = "Print CSV"},
    {"public", OPTION_SWITCH, .help = "Show the organiser what everybody sees"},
    {"team-id", OPTION_COUNT, .placeholder = "N", "Only this team's"},
    {"limit", OPTION_COUNT, .placeholder = "N", "At most this many rows"},
    {"before", OPTION_COUNT, .placeholder = "ID", "Only rows with a lower id"},

    {"problem", OPTION_TEXT, .placeholder = "NAME", "The problem; by default, opswtw"},
    {"mode", OPTION_TEXT, .placeholder = "tour|replay|live", "What teams send; by default, tour"},
    {"title", OPTION_TEXT, .placeholder = "TEXT", "The name that people see"},
    {"event", OPTION_TEXT, .placeholder = "TEXT", "Groups tracks and phases", .clearable = true},
    {"description", OPTION_TEXT, .placeholder = "TEXT", "Plain text for the competition's page",
     .clearable = true},
    {"samples", OPTION_COUNT, .placeholder = "N", "Simulated runs of each instance",
     .clearable = true},
    {"exact", OPTION_SWITCH, .help = "Use the exact expectation"},
    {"rng", OPTION_TEXT, .placeholder = "pcg|numpy", "The noise; numpy is that of 2021"},
    {"skip", OPTION_COUNT, .placeholder = "N", "Runs to discard first"},
    {"generator-noise", OPTION_SWITCH,
     .help = "Continue each instance's generator, as Track 1 did"},
    {"precision", OPTION_COUNT, .placeholder = "N", "The decimals at which scores are ranked"},
    {"counts", OPTION_TEXT, .placeholder = "best|last",
     "Which of a team's entries the board shows"},
    {"opens-at", OPTION_TEXT, .placeholder = "TIME", "As 2030-05-01T12:00:00+02:00, or now",
     .clearable = true},
    {"closes-at", OPTION_TEXT, .placeholder = "TIME", "The deadline", .clearable = true},
    {"frozen-at", OPTION_TEXT, .placeholder = "TIME", "Hide later results from other teams",
     .clearable = true},
    {"daily-quota", OPTION_COUNT, .placeholder = "N", "Entries a team and UTC day",
     .clearable = true},
    {"total-quota", OPTION_COUNT, .placeholder = "N", "Entries a team", .clearable = true},
    {"refusals-per-minute", OPTION_COUNT, .placeholder = "N", "Invalid files that a team may send"},
    {"attempt-seconds", OPTION_COUNT, .placeholder = "N", "How long a live attempt may last"},

    {"name", OPTION_TEXT, .placeholder = "NAME",
     "The name to give; for an instance, its file's stem"},
    {"best-known", OPTION_NUMBER, .placeholder = "SCORE", "The best published score"},
    {"vehicles", OPTION_COUNT, .placeholder = "N",
     "The size of the fleet, where the file lacks it"},
    {"max-depots", OPTION_COUNT, .placeholder = "N", "How many depots may open, likewise"},
    {"capacity", OPTION_NUMBER, .placeholder = "AMOUNT", "A vehicle's capacity, likewise"},
    {"max-duration", OPTION_NUMBER, .placeholder = "DURATION", "The limit of a route, likewise"},
    {"service-counts", OPTION_SWITCH, .help = "Service times count towards it (or =false)"},
    {"decimals", OPTION_COUNT, .placeholder = "N", "The decimals that distances keep"},
    {"phase", OPTION_TEXT, .placeholder = "test|validation", "Which archive of AI4TSP this is"},
    {"reason", OPTION_TEXT, .placeholder = "TEXT", "Why, for the team and the audit log"},
    {"apply", OPTION_SWITCH, .help = "Store the new scores; without it, only a preview"},
    {"db", OPTION_TEXT, .placeholder = "FILE", "The database to create"},
    {0},
};

const Option *option_named(Slice name) {
    name.size -= name.size && name.data[name.size - 1] == '!';
    for (const Option *option = options; option->name; option++) {
        if (slice_equals(name, option->name)) {
            return option;
        }
    }
    return NULL;
}

const Option *option_spelled(Slice spelling) {
    for (const Option *option = options; option->name; option++) {
        if (option->alias && slice_equals(spelling, option->alias)) {
            return option;
        }
    }
    return slice_starts_with(spelling, "--") ? option_named(slice_after(spelling, 2)) : NULL;
}

bool option_is_listed(const Option *option, const char *names) {
    Slice list = words_of(names);
    for (Slice word; words_next(&list, &word);) {
        if (option_named(word) == option) {
            return true;
        }
    }
    return false;
}

static bool is_choice(const char *choices, const char *text) {
    for (size_t length = 0; *choices; choices += length + (choices[length] == '|')) {
        length = strcspn(choices, "|");
        if (slice_equals((Slice){choices, length}, text)) {
            return true;
        }
    }
    return false;
}

static json_t *parse_count(Slice text) {
    int64_t count = 0;
    return number_parse_int(text, &count) && count >= 0 ? json_integer(count) : NULL;
}

static json_t *parse_counts(const char *text) {
    json_t *counts = json_array();
    for (bool more = true; more; text++) {
        size_t length = strcspn(text, ",");
        if (json_array_append_new(counts, parse_count((Slice){text, length})) != 0) {
            json_decref(counts);
            return NULL;
        }
        text += length;
        more = *text == ',';
    }
    return counts;
}

static json_t *parse_value(const Option *option, const char *text, const char **expected) {
    double number = 0;
    switch (option->kind) {
    case OPTION_SWITCH:
        *expected = "true or false";
        return is_choice("true|false", text) ? json_boolean(text[0] == 't') : NULL;
    case OPTION_COUNT:
        *expected = "a whole number from 0";
        return parse_count(slice_of(text));
    case OPTION_COUNTS:
        *expected = "whole numbers with commas between";
        return parse_counts(text);
    case OPTION_NUMBER:
        *expected = "a number";
        return number_parse(slice_of(text), &number) ? json_real(number) : NULL;
    case OPTION_TEXT:
    case OPTION_TEXTS:
        break;
    }
    *expected = option->placeholder;
    bool allowed = !strchr(option->placeholder, '|') || is_choice(option->placeholder, text);
    return allowed ? json_string_nocheck(text) : NULL; // a path need not be UTF-8
}

json_t *option_parse(const Option *option, const char *text, Error *error) {
    if (option->clearable && strcmp(text, "none") == 0) {
        return json_null();
    }
    const char *expected = "";
    json_t *value = parse_value(option, text, &expected);
    if (!value) {
        error_set(error, ERROR_MALFORMED, "--%s: expected %s, found \"%.64s\"", option->name,
                  expected, text);
    }
    return value;
}
