// Runs the built `tourney`. Whatever goes wrong here ends the calling process, which fails the
// test.
#pragma once

#include "tests/support/http.h"

// It lives until the end of the process.
typedef struct {
    pid_t pid;
    const char *out_path;
    const char *err_path;
    // Once it has ended:
    int status; // the exit code, or 128 plus the signal
    const char *out;
    const char *err;
    Reply printed; // standard output, for reply_number and the like
} Outcome;

// Runs a command line, formatted as by printf and read by sh, in the server's scratch folder, which
// is also its home. TOURNEY_URL is the server's, and TOURNEY_TOKEN is `token` unless that is NULL.
//
//     const Outcome *run = expect_exit(tourney(&server, token, "solve alns -c %s --json", id), 0);
//     cr_assert(reply_number(&run->printed, "score") > 0);
PRINTF_LIKE(3)
const Outcome *tourney(const TestServer *server, const char *token, const char *format, ...);

// The same in two halves, so that a test can send a signal between them.
Outcome *tourney_start(const TestServer *server, const char *token, const char *arguments);
const Outcome *tourney_wait(Outcome *outcome);

// Starts any line of sh in the same surroundings.
Outcome *shell_start(const TestServer *server, const char *token, const char *command);

// End the test, showing the output, unless it has this exit code (and standard error this text).
#define expect_exit(outcome, status) expect_outcome(outcome, status, "", __FILE__, __LINE__)
#define expect_failure(outcome, status, text) \
    expect_outcome(outcome, status, text, __FILE__, __LINE__)
const Outcome *expect_outcome(const Outcome *outcome, int status, const char *text,
                              const char *file, int line);
