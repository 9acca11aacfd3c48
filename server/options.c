#include "server/options.h"

#include "base/number.h"
#include "base/parallel.h"

#include <limits.h>

typedef enum {
    FLAG_SWITCH,
    FLAG_TEXT,
    FLAG_NUMBER
} FlagKind;

typedef struct {
    const char *name;
    const char *value_name;
    FlagKind kind;
    size_t offset;
    int least;
    int most;
    const char *fallback; // the default, as it would be typed
    const char *help;
} Flag;

#define AT(member) offsetof(Options, member)

static const Flag flags[] = {
    {"--bind", "ADDRESS", FLAG_TEXT, AT(bind), 0, 0, "127.0.0.1",
     "Listen here; 0.0.0.0 is everywhere"},
    {"--port", "N", FLAG_NUMBER, AT(port), 0, 65535, "8080",
     "Listen on this port; 0 picks a free one"},
    {"--db", "FILE|URL", FLAG_TEXT, AT(db), 0, 0, "tourney.db", "A SQLite file, or postgres://..."},
    {"--restore", "BACKUP", FLAG_TEXT, AT(restore), 0, 0, NULL,
     "Check a backup, copy it to a new --db, and exit"},
    {"--threads", "N", FLAG_NUMBER, AT(threads), 1, 256, NULL,
     "Threads for sockets and for large scoring [one a core]"},
    {"--timeout", "SECONDS", FLAG_NUMBER, AT(timeout), 1, 86400, "60",
     "Close idle or lagging connections"},
    {"--episode-idle", "SECONDS", FLAG_NUMBER, AT(episode_idle), 1, INT_MAX, "900",
     "Drop episodes left idle"},
    {"--max-episodes", "N", FLAG_NUMBER, AT(max_episodes), 1, INT_MAX, "1000000",
     "Open episodes; live attempts may have as many again"},
    {"--episode-memory", "MB", FLAG_NUMBER, AT(episode_memory), 1, INT_MAX, "512",
     "Memory for open episodes, and again for live ones"},
    {"--client-rate", "N", FLAG_NUMBER, AT(fair_limits.requests_per_second), 1, INT_MAX, "5000",
     "Requests a second, for each client"},
    {"--client-connections", "N", FLAG_NUMBER, AT(fair_limits.connections), 1, 1000000, "512",
     "Connections, for each client"},
    {"--client-work", "PERCENT", FLAG_NUMBER, AT(fair_limits.work_percent), 1, INT_MAX, "50",
     "Of a core, for each client"},
    {"--client-episodes", "PERCENT", FLAG_NUMBER, AT(fair_limits.episode_percent), 1, 100, "25",
     "Of the room for episodes, for each client"},
    {"--limit-loopback", "", FLAG_SWITCH, AT(fair_limits.on_loopback), 0, 0, NULL,
     "Limit clients on this machine too"},
    {"--name", "NAME", FLAG_TEXT, AT(name), 0, 0, NULL,
     "Among several servers [the first free of s1, s2, ...]"},
    {"--drain", "SECONDS", FLAG_NUMBER, AT(drain), 0, INT_MAX, "0",
     "On SIGTERM, let live attempts finish"},
    {"--dead-after", "SECONDS", FLAG_NUMBER, AT(dead_after), 1, INT_MAX, "10",
     "Void the attempts of a server that is gone"},
    {"--behind-proxy", "", FLAG_SWITCH, AT(behind_proxy), 0, 0, NULL,
     "Take the client's address from X-Forwarded-For"},
    {"--version", "", FLAG_SWITCH, AT(version), 0, 0, NULL, "Print the version"},
    {"--help", "", FLAG_SWITCH, AT(help), 0, 0, NULL, "Print this help"},
};

static bool set_flag(const Flag *flag, const char *text, Options *options, Error *error) {
    void *member = (char *)options + flag->offset;
    if (flag->kind == FLAG_SWITCH) {
        *(bool *)member = true;
        return !text || fail(error, ERROR_MALFORMED, "%s takes no value", flag->name);
    }
    if (!text || !*text) {
        return fail(error, ERROR_MALFORMED, "%s needs a value: %s", flag->name, flag->value_name);
    }
    if (flag->kind == FLAG_TEXT) {
        *(const char **)member = text;
        return true;
    }
    int64_t number = 0;
    if (!number_parse_int(slice_of(text), &number) || number < flag->least || number > flag->most) {
        return fail(error, ERROR_MALFORMED, "%s: \"%s\" is not a whole number from %d to %d",
                    flag->name, text, flag->least, flag->most);
    }
    *(int *)member = (int)number;
    return true;
}

static const Flag *find_flag(Slice name) {
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        if (slice_equals(name, flag->name)) {
            return flag;
        }
    }
    return NULL;
}

bool options_parse(int argc, char **argv, Options *options, Error *error) {
    *options = (Options){.threads = parallel_cores()};
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        if (flag->fallback && !set_flag(flag, flag->fallback, options, error)) {
            return false;
        }
    }
    for (int i = 1; i < argc; i++) {
        const char *word = strcmp(argv[i], "-h") == 0 ? "--help" : argv[i];
        size_t length = strcspn(word, "=");
        const Flag *flag = find_flag((Slice){word, length});
        if (!flag) {
            return fail(error, ERROR_MALFORMED, "unknown flag \"%s\"; see --help", word);
        }
        const char *value = word[length] ? word + length + 1 : NULL;
        if (!value && flag->kind != FLAG_SWITCH && i + 1 < argc) {
            value = argv[++i];
        }
        if (!set_flag(flag, value, options, error)) {
            return false;
        }
    }
    return true;
}

void options_print_help(FILE *file) {
    enum {
        HELP_COLUMN = 25
    };
    fputs("Usage: tourneyd [FLAG...]\n\nThe Tourney competition server and simulator.\n\n", file);
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++) {
        fprintf(file, "  %s %-*s %s", flag->name, HELP_COLUMN - (int)strlen(flag->name),
                flag->value_name, flag->help);
        if (flag->fallback) {
            fprintf(file, " [%s]", flag->fallback);
        }
        fputc('\n', file);
    }
    fputs("\nThe organiser's token is TOURNEY_ADMIN_TOKEN, or is made and shown on the first "
          "start.\n",
          file);
}
