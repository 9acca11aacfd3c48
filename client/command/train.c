#include "base/stopwatch.h"
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/solver_options.h"
#include "solvers/framework/interrupt.h"

#include <stdio.h>
#include <stdlib.h>

static bool train(const Invocation *invocation, const Solver *solver, const void *settings,
                  const char *folder, Error *error) {
    Progress progress;
    Training training = {
        .settings = settings,
        .seed = (uint64_t)given_int(invocation, "seed", 0),
        .threads = given_threads(invocation),
        .time_limit = given_number(invocation, "time_limit", 0),
        .started = stopwatch_now(),
        .output = folder,
        .resume = given_switch(invocation, "resume"),
        .client = invocation->client,
        .progress = &progress,
    };
    interrupt_listen();
    progress_start(&progress, solver->name);
    bool ok = solver->train(&training, error);
    progress_finish(&progress);
    return ok && output_packed(invocation,
                               json_pack("{sssosfsf}", "solver", solver->name, "folder",
                                         json_string_nocheck(folder), "seconds",
                                         stopwatch_now() - training.started, "cpu_seconds",
                                         stopwatch_cpu()),
                               error);
}

bool run_train(Invocation *invocation, Error *error) {
    const Solver *solver = given_solver(invocation, error);
    if (!solver) {
        return false;
    }
    if (!solver->train) {
        return fail_usage(invocation, error, "%s has nothing to train", solver->name);
    }
    char usual_folder[64];
    snprintf(usual_folder, sizeof usual_folder, "%s-training", solver->name);
    const char *folder = given_text(invocation, "output");
    folder = folder ? folder : usual_folder;
    void *settings = given_settings(invocation, &solver->training_parameters, error);
    bool ok = settings && output_make_folder(folder, error) &&
              train(invocation, solver, settings, folder, error);
    free(settings);
    return ok;
}
