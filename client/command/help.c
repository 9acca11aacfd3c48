#include "client/command/help.h"

#include "client/command/actions.h"
#include "client/command/login.h"
#include "client/command/output.h"
#include "client/command/parse.h"

enum {
    COMMAND_WIDTH = 26,
    OPTION_WIDTH = 30,
};

const Definition environment_help[] = {
    {"TOURNEY_URL", "The server; else the saved one, else " DEFAULT_SERVER},
    {"TOURNEY_TOKEN", "The token; else the one saved for that server"},
    {"TOURNEY_MODELS", "A folder of trained models, searched before the shipped ones"},
    {0},
};

const Definition exit_code_help[] = {
    {"0", "Success, also when Ctrl-C left a result to keep"},
    {"1", "Any other failure, such as a file that cannot be read"},
    {"2", "A mistake on the command line"},
    {"3", "Invalid content: a tour, an instance, a rule"},
    {"4", "The token is missing, unknown or not allowed to do this"},
    {"5", "No such competition, instance, team or submission"},
    {"6", "Not now: closed, over the quota, or already there"},
    {"7", "The server cannot be reached"},
    {"8", "verify found a difference"},
    {"130", "Interrupted with nothing to keep"},
    {0},
};

void help_write_usage(const Command *command, Buffer *out) {
    buffer_append_text(out, command->name);
    if (command->operands) {
        buffer_printf(out, " %s", command->operands);
    }
    bool more = false;
    for (Slice list = words_of(command->options), word; words_next(&list, &word);) {
        const Option *option = option_named(word);
        if (slice_ends_with(word, "!")) {
            buffer_printf(out, " --%s %s", option->name, option->placeholder);
        } else {
            more = true;
        }
    }
    buffer_append_text(out, more ? " [OPTION...]" : "");
}

void help_write_option(const Option *option, Buffer *out) {
    buffer_printf(out, "--%s", option->name);
    if (option->alias) {
        buffer_printf(out, ", %s", option->alias);
    }
    if (option->placeholder) {
        buffer_printf(out, " %s%s", option->placeholder, option->clearable ? "|none" : "");
    }
}

static void write_options(const char *names, Buffer *out) {
    for (Slice list = words_of(names), word; words_next(&list, &word);) {
        const Option *option = option_named(word);
        size_t start = out->size;
        buffer_append_text(out, "  ");
        help_write_option(option, out);
        int padding = OPTION_WIDTH - (int)(out->size - start);
        buffer_printf(out, "%*s %s\n", padding > 0 ? padding : 1, "", option->help);
    }
}

static void write_definitions(const char *title, const Definition *rows, int width, Buffer *out) {
    buffer_printf(out, "\n%s:\n", title);
    for (; rows->term; rows++) {
        buffer_printf(out, "  %-*s %s\n", width, rows->term, rows->meaning);
    }
}

// Lists the commands that start with `noun`, or all for NULL.
static void write_commands(const char *noun, Buffer *out) {
    for (const CommandGroup *group = command_groups; group->commands; group++) {
        if (!noun) {
            buffer_printf(out, "\n%s:\n", group->title);
        }
        for (const Command *command = group->commands; command->name; command++) {
            if (!noun || command_has_noun(command, noun)) {
                buffer_printf(out, "  %-*s %s\n", COMMAND_WIDTH, command->name, command->summary);
            }
        }
    }
}

static void write_overview(Buffer *out) {
    buffer_append_text(out, "Usage: tourney COMMAND [OPTION...]\n\n"
                            "Enters, runs and checks routing competitions on a tourneyd.\n"
                            "`tourney COMMAND --help` describes one command.\n");
    write_commands(NULL, out);
    buffer_append_text(out, "\nOptions of every command:\n");
    write_options(COMMON_OPTIONS, out);
    write_definitions("Environment", environment_help, (int)strlen("TOURNEY_MODELS "), out);
    write_definitions("Exit codes", exit_code_help, (int)strlen("130 "), out);
}

static void write_command(const Command *command, Buffer *out) {
    buffer_append_text(out, "Usage: tourney ");
    help_write_usage(command, out);
    buffer_printf(out, "\n\n%s.\n\nOptions:\n", command->summary);
    write_options(command->options, out);
    write_options(COMMON_OPTIONS, out);
}

bool run_help(Invocation *invocation, Error *error) {
    const json_t *words = json_object_get(invocation->values, "command");
    const char *first = json_string_value(json_array_get(words, 0));
    const Command *command = command_find(words);
    Buffer text = {0};
    if (command) {
        write_command(command, &text);
    } else if (first) {
        write_commands(first, &text);
    } else {
        write_overview(&text);
    }
    bool ok =
        (text.size || fail_usage(invocation, error, "there is no command \"%.64s\"", first)) &&
        output_text(NULL, &text, error);
    buffer_free(&text);
    return ok;
}

bool run_version(Invocation *invocation, Error *error) {
    return output_packed(invocation, json_pack("{ss}", "version", TOURNEY_VERSION), error);
}
