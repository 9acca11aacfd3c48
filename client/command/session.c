#include "client/command/session.h"

#include "client/command/output.h"
#include "client/command/solver_options.h"

#include <stdio.h>
#include <stdlib.h>

bool session_run(Invocation *invocation, const Solver *solver, SessionTask *task, Error *error) {
    void *settings = given_settings(invocation, &solver->parameters, error);
    RunOptions options = {
        .solver = solver,
        .settings = settings,
        .instances = given_text(invocation, "instances"),
        .seed = (uint64_t)given_int(invocation, "seed", 0),
        .threads = given_threads(invocation),
        .time_limit = given_number(invocation, "time_limit", 0),
    };
    RemoteCompetition competition = {0};
    Run run = {0};
    bool ok = settings && output_check_path(given_text(invocation, "output"), error) &&
              remote_competition_fetch(&competition, invocation->client,
                                       given_text(invocation, "competition"), error) &&
              run_open(&run, &competition, options, error) && task(invocation, &run, error);
    run_close(&run);
    remote_competition_free(&competition);
    free(settings);
    return ok;
}

bool session_check_coverage(Invocation *invocation, const Run *run, Error *error) {
    size_t finished = run->finished;
    if (finished == 0) {
        invocation->exit_code = EXIT_INTERRUPTED;
        return fail(error, ERROR_INTERNAL, "interrupted before there was any result");
    }
    if (finished < run->count) {
        fprintf(stderr, "Interrupted: keeping %zu of %zu instances.\n", finished, run->count);
    }
    return true;
}
