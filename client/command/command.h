// The `tourney` command is two tables: commands.c and options.c. Parsing, --help, the manual page
// and completion all read them, and a command that is one request needs no code of its own.
#pragma once

#include "client/client.h"

#include <stdint.h>

typedef enum {
    EXIT_USAGE = 2,
    EXIT_INVALID,
    EXIT_FORBIDDEN,
    EXIT_NOT_FOUND,
    EXIT_NOT_NOW,
    EXIT_UNREACHABLE,
    EXIT_DIFFERENT,
    EXIT_INTERRUPTED = 130,
} ExitCode;

typedef struct Command Command;

typedef struct {
    const Command *command;
    // Options and operands by name, with "_" for "-", as JSON of the option's type.
    json_t *values;
    json_t *common;     // the same for the options that every command takes
    Client *client;     // NULL for an offline command
    ExitCode exit_code; // of a failure, where the Error's kind does not imply it; or 0
} Invocation;

// Prints a reply for people.
typedef void View(const json_t *reply);

struct Command {
    const char *name; // one or two words
    // As "COMPETITION [TEAM]" or "FILE...". Each is the value of that name in lower case, and is
    // left out when the option of the same name is given.
    const char *operands;
    const char *summary;
    const char *options; // their names, with spaces between; "!" after one that is required

    // Either a request, as "GET /v1/submissions/{submission}". The values that the path does not
    // use become the query of a GET, and otherwise the body, after the members of `body`.
    const char *route;
    const char *body;
    // Or a function.
    bool (*run)(Invocation *invocation, Error *error);

    View *view;
    bool offline;
};

typedef struct {
    const char *title;
    const Command *commands; // ends with {0}
} CommandGroup;

// Ends with {0}.
extern const CommandGroup command_groups[];

// For a mistake on the command line: `return fail_usage(invocation, error, "...")`.
#define fail_usage(invocation, error, ...) \
    ((invocation)->exit_code = EXIT_USAGE, fail(error, ERROR_MALFORMED, __VA_ARGS__))

// The values of the command line. Each gives `otherwise`, NULL or false for one that is absent.
const char *given_text(const Invocation *invocation, const char *name);
int64_t given_int(const Invocation *invocation, const char *name, int64_t otherwise);
double given_number(const Invocation *invocation, const char *name, double otherwise);
bool given_switch(const Invocation *invocation, const char *name);

// A new object of those of the named values that were given. The caller calls json_decref.
json_t *given_subset(const Invocation *invocation, const char *names);

// --threads, or the number of cores.
int given_threads(const Invocation *invocation);
