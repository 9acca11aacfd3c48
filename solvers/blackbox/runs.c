#include "solvers/blackbox/runs.h"

#include "base/parallel.h"

#include <stdlib.h>

typedef struct {
    Solution winner; // empty if the run never started
    bool failed;
    Error error;
} Outcome;

typedef struct {
    const Job *job;
    IndependentRuns runs;
    Outcome *outcomes;
} Launch;

static void launch_run(void *context, size_t index, int worker) {
    (void)worker;
    const Launch *launch = context;
    Outcome *outcome = &launch->outcomes[index];
    Job job = *launch->job;
    job.rng = job_rng(launch->job, index);
    if (index == 0 || job_spent(&job, 0, 0) < launch->runs.last_start) {
        outcome->failed =
            !launch->runs.run(launch->runs.context, &job, &outcome->winner, &outcome->error);
    }
}

static bool collect(const Outcome *outcome, TourArchive *winners, Error *error) {
    if (outcome->failed) {
        *error = outcome->error;
        return false;
    }
    int id = 0;
    return solution_route_count(&outcome->winner) == 0 ||
           tour_archive_intern(winners, solution_route(&outcome->winner, 0), &id, error);
}

bool runs_collect(const Job *job, IndependentRuns runs, TourArchive *winners, Error *error) {
    Launch launch = {job, runs, allocate((size_t)runs.count, sizeof(Outcome), error)};
    if (!launch.outcomes) {
        return false;
    }
    parallel_for(job->threads, (size_t)runs.count, launch_run, &launch);
    bool ok = true;
    for (int i = 0; i < runs.count; i++) {
        ok = ok && collect(&launch.outcomes[i], winners, error);
        solution_free(&launch.outcomes[i].winner);
    }
    free(launch.outcomes);
    return ok;
}
