#include "client/command/actions.h"
#include "client/command/display.h"
#include "client/command/login.h"
#include "client/command/output.h"
#include "client/command/parse.h"
#include "client/command/request.h"

#include <cblas.h>
#include <locale.h>
#include <stdlib.h>

static int exit_code_of(const Invocation *invocation, const Error *error) {
    if (invocation->exit_code) {
        return (int)invocation->exit_code;
    }
    switch (error->kind) {
    case ERROR_MALFORMED:
    case ERROR_TOO_LARGE:
    case ERROR_INVALID:
        return EXIT_INVALID;
    case ERROR_UNAUTHENTICATED:
    case ERROR_FORBIDDEN:
        return EXIT_FORBIDDEN;
    case ERROR_NOT_FOUND:
        return EXIT_NOT_FOUND;
    case ERROR_CONFLICT:
    case ERROR_BUSY:
        return EXIT_NOT_NOW;
    case ERROR_UNAVAILABLE:
        return EXIT_UNREACHABLE;
    default:
        return EXIT_FAILURE;
    }
}

static void explain(const Invocation *invocation, const Error *error) {
    fputs("tourney: ", stderr);
    display_text(stderr, error->message);
    fputc('\n', stderr);
    const char *solver = given_text(invocation, "solver");
    if (error->kind == ERROR_UNAUTHENTICATED && invocation->command->run != run_login) {
        fputs("Use `tourney login`, --token or TOURNEY_TOKEN.\n", stderr);
    } else if (invocation->exit_code == EXIT_USAGE) {
        const char *name = invocation->command ? invocation->command->name : "";
        fprintf(stderr, "See `tourney %s%s--help`%s.\n", name, *name ? " " : "",
                solver ? " and `tourney solvers`" : "");
    }
}

static bool execute(Invocation *invocation, Error *error) {
    const Command *command = invocation->command;
    if (!command->offline && !login_connect(invocation, error)) {
        return false;
    }
    return command->run ? command->run(invocation, error)
                        : output_reply(invocation, request_send(invocation, error), error);
}

int main(int count, char **arguments) {
    setlocale(LC_CTYPE, "C.UTF-8"); // the server's text is UTF-8; numbers stay in the C locale
    openblas_set_num_threads(1);    // solvers have threads of their own, and obey --threads

    Invocation invocation;
    Error error = {0};
    bool ok = parse_command_line(&invocation, arguments + (count > 0), &error) &&
              execute(&invocation, &error) &&
              ((fflush(stdout) == 0 && !ferror(stdout)) || fail_errno(&error, "standard output"));
    if (!ok) {
        fflush(stdout);
        explain(&invocation, &error);
    }
    client_destroy(invocation.client);
    json_decref(invocation.values);
    json_decref(invocation.common);
    return ok ? EXIT_SUCCESS : exit_code_of(&invocation, &error);
}
