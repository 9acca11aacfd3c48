#include "tests/support/command.h"

#include "tests/support/files.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

Outcome *shell_start(const TestServer *server, const char *token, const char *command) {
    static int runs;
    Outcome *outcome = keep(calloc(1, sizeof *outcome));
    outcome->out_path = text_of("%s/.out%d", server->folder, ++runs);
    outcome->err_path = text_of("%s/.err%d", server->folder, runs);
    const char *line = text_of(
        "cd '%s'; unset XDG_CONFIG_HOME; export HOME=\"$PWD\" TOURNEY_URL='%s' TOURNEY_TOKEN='%s'; "
        "exec </dev/null >'%s' 2>'%s'; %s",
        server->folder, server->url, token ? token : "", outcome->out_path, outcome->err_path,
        command);
    outcome->pid = fork();
    if (outcome->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    if (outcome->pid < 0) {
        give_up("cannot start tourney");
    }
    return outcome;
}

Outcome *tourney_start(const TestServer *server, const char *token, const char *arguments) {
    return shell_start(server, token, text_of("exec '" BIN_DIR "/tourney' %s", arguments));
}

const Outcome *tourney_wait(Outcome *outcome) {
    int status = 0;
    if (waitpid(outcome->pid, &status, 0) < 0) {
        give_up("tourney is not running");
    }
    outcome->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    outcome->out = file_content(outcome->out_path).data;
    outcome->err = file_content(outcome->err_path).data;
    buffer_append_text(&outcome->printed.body, outcome->out);
    outcome->printed.json = json_loads(outcome->out, 0, NULL);
    return outcome;
}

const Outcome *tourney(const TestServer *server, const char *token, const char *format, ...) {
    char *arguments = NULL;
    va_list values;
    va_start(values, format);
    int size = vasprintf(&arguments, format, values);
    va_end(values);
    if (size < 0) {
        give_up("out of memory");
    }
    return tourney_wait(tourney_start(server, token, keep(arguments)));
}

const Outcome *expect_outcome(const Outcome *outcome, int status, const char *text,
                              const char *file, int line) {
    if (outcome->status != status || !strstr(outcome->err, text)) {
        give_up("%s:%d: expected exit code %d and \"%s\", got %d:\n%.2000s\n%.4000s", file, line,
                status, text, outcome->status, outcome->out, outcome->err);
    }
    return outcome;
}
