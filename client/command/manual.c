// `tourney manual`: the manual page, in roff.
#include "client/command/actions.h"
#include "client/command/help.h"
#include "client/command/output.h"

static const char head[] =
    ".TH TOURNEY 1 \"\" \"Tourney " TOURNEY_VERSION "\" \"User Commands\"\n"
    ".SH NAME\n"
    "tourney \\- enter, run and check routing competitions\n"
    ".SH SYNOPSIS\n"
    ".B tourney\n"
    ".I COMMAND\n"
    ".RI [ OPTION ...]\n"
    ".SH DESCRIPTION\n"
    ".B tourney\n"
    "is the client of\n"
    ".BR tourneyd (1),\n"
    "and holds the reference solvers.\n"
    "Options may stand anywhere on the line, and a file named \\- is a standard stream.\n"
    "Results go to standard output; progress and errors go to standard error.\n"
    ".PP\n"
    "Ctrl\\-C makes a solver stop and enter its best result so far.\n"
    "A second Ctrl\\-C ends it at once.\n";

static const char tail[] = ".SH FILES\n"
                           ".TP\n"
                           ".I ~/.config/tourney/login.json\n"
                           "The saved address and token; under XDG_CONFIG_HOME if that is set.\n"
                           ".SH EXAMPLES\n"
                           ".nf\n"
                           "tourney login https://tourney.example.org\n"
                           "tourney solve alns \\-c ai4tsp\\-track1\\-test \\-\\-time\\-limit 10\n"
                           "tourney leaderboard ai4tsp\\-track1\\-test\n"
                           ".fi\n"
                           ".SH SEE ALSO\n"
                           ".BR tourneyd (1)\n";

// A bare hyphen may be set as a dash, which cannot be pasted into a shell.
static void append_escaped(Buffer *out, const char *text) {
    for (; *text; text++) {
        buffer_append_text(out, *text == '-' ? "\\" : "");
        buffer_append_char(out, *text);
    }
}

static void write_definition(Buffer *out, const char *term, const char *meaning) {
    buffer_append_text(out, ".TP\n\\fB");
    append_escaped(out, term);
    buffer_append_text(out, "\\fR\n");
    append_escaped(out, meaning);
    buffer_append_text(out, ".\n");
}

static void write_options(Buffer *out, const char *names) {
    Buffer term = {0};
    for (Slice list = words_of(names), word; words_next(&list, &word);) {
        buffer_clear(&term);
        help_write_option(option_named(word), &term);
        write_definition(out, buffer_slice(&term).data, option_named(word)->help);
    }
    buffer_free(&term);
}

static void write_command(Buffer *out, const Command *command) {
    Buffer usage = {0};
    help_write_usage(command, &usage);
    write_definition(out, buffer_slice(&usage).data, command->summary);
    buffer_free(&usage);
    if (command->options) {
        buffer_append_text(out, ".RS\n");
        write_options(out, command->options);
        buffer_append_text(out, ".RE\n");
    }
}

static void write_section(Buffer *out, const char *title, const Definition *rows) {
    buffer_printf(out, ".SH %s\n", title);
    for (; rows->term; rows++) {
        write_definition(out, rows->term, rows->meaning);
    }
}

bool run_manual(Invocation *invocation, Error *error) {
    Buffer page = {0};
    buffer_printf(&page, "%s.SH OPTIONS\n", head);
    write_options(&page, COMMON_OPTIONS);
    buffer_append_text(&page, ".SH COMMANDS\n");
    for (const CommandGroup *group = command_groups; group->commands; group++) {
        buffer_printf(&page, ".SS %s\n", group->title);
        for (const Command *command = group->commands; command->name; command++) {
            write_command(&page, command);
        }
    }
    write_section(&page, "ENVIRONMENT", environment_help);
    write_section(&page, "EXIT STATUS", exit_code_help);
    buffer_append_text(&page, tail);
    bool ok = output_text(given_text(invocation, "output"), &page, error);
    buffer_free(&page);
    return ok;
}
