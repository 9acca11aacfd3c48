#include "solvers/framework/run.h"

#include "base/fields.h"
#include "base/parallel.h"
#include "client/reference.h"
#include "sim/random/leg_noise.h"
#include "solvers/framework/interrupt.h"

#include <fnmatch.h>
#include <stdlib.h>

typedef struct {
    Run *run;
    RunTask *task;
    int threads_a_job;
    Progress progress;
    atomic_bool failed;
    Error *error; // of the first failure
} Sweep;

static bool choose_pattern(Run *run, const char *pattern, Error *error) {
    bool matched = false;
    for (size_t i = 0; i < remote_instance_count(run->competition); i++) {
        const char *name = remote_instance_name(run->competition, i);
        if (strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0) {
            run->results[i].name = name;
            matched = true;
        }
    }
    return matched || fail(error, ERROR_NOT_FOUND, "%s has no instance that matches \"%.64s\"",
                           run->competition->id, pattern);
}

static bool choose_instances(Run *run, Error *error) {
    size_t available = remote_instance_count(run->competition);
    if (!available) {
        return fail(error, ERROR_CONFLICT, "%s has no instances yet", run->competition->id);
    }
    Buffer patterns = {0};
    buffer_append_text(&patterns, run->options.instances ? run->options.instances : "*");
    run->results = allocate(available, sizeof(RunResult), error);
    bool ok = run->results && buffer_check(&patterns, error);
    for (char *rest = patterns.data; ok && rest;) {
        ok = choose_pattern(run, strsep(&rest, ","), error);
    }
    for (size_t i = 0; ok && i < available; i++) {
        if (run->results[i].name) {
            run->results[run->count++] = run->results[i];
        }
    }
    buffer_free(&patterns);
    return ok;
}

bool run_open(Run *run, const RemoteCompetition *competition, RunOptions options, Error *error) {
    *run = (Run){.options = options, .competition = competition};
    const Solver *solver = options.solver;
    if (!fields_list_has(solver->problems, competition->problem->name)) {
        return fail(error, ERROR_INVALID, "%s is a competition in %s, and %s solves only: %s",
                    competition->id, competition->problem->name, solver->name, solver->problems);
    }
    if (!choose_instances(run, error)) {
        return false;
    }
    run->model = solver->load ? solver->load(options.settings, competition->problem, error) : NULL;
    return run->model || !solver->load;
}

void run_close(Run *run) {
    if (run->model && run->options.solver->unload) {
        run->options.solver->unload(run->model);
    }
    for (size_t i = 0; i < run->count; i++) {
        solution_free(&run->results[i].solution);
    }
    free(run->results);
    *run = (Run){0};
}

// An instance gets the same seed whichever others are chosen with it.
static uint64_t seed_for(uint64_t seed, const char *name) {
    for (; *name; name++) {
        seed = splitmix64(seed, (unsigned char)*name);
    }
    return seed;
}

static bool run_job(Sweep *sweep, RunResult *result, Error *error) {
    const Run *run = sweep->run;
    Instance *instance = remote_instance_fetch(run->competition, result->name, error);
    if (!instance) {
        return false;
    }
    Buffer reference = {0};
    reference_named(&reference, run->competition->id, result->name);
    Job job =
        job_create(instance, run->options.settings, seed_for(run->options.seed, result->name));
    job.model = run->model;
    job.threads = sweep->threads_a_job;
    job.time_limit = run->options.time_limit;
    job.fixed_tours = run->competition->mode == MODE_TOUR;
    job.client = run->competition->client;
    job.reference = buffer_slice(&reference);
    job.progress = run->count == 1 ? &sweep->progress : NULL;
    result->n_nodes = instance->n_nodes;
    result->finished = buffer_check(&reference, error) && sweep->task(run, &job, result, error);
    buffer_free(&reference);
    instance_release(instance);
    return result->finished;
}

static void report(Sweep *sweep, size_t finished) {
    progress_update(&sweep->progress, (double)finished / (double)sweep->run->count,
                    "%zu of %zu instances", finished, sweep->run->count);
}

static void take_instance(void *context, size_t index, int worker) {
    (void)worker;
    Sweep *sweep = context;
    if (sweep->failed || interrupt_requested()) {
        return;
    }
    RunResult *result = &sweep->run->results[index];
    Error error = {0};
    if (run_job(sweep, result, &error)) {
        report(sweep, ++sweep->run->finished);
    } else if (!atomic_exchange(&sweep->failed, true)) {
        error_locate(&error, "instance %s", result->name);
        *sweep->error = error;
    }
}

bool run_each(Run *run, RunTask *task, Error *error) {
    int threads = run->options.threads;
    int jobs = run->count < (size_t)threads ? (int)run->count : threads;
    Sweep sweep = {run, task, .threads_a_job = threads / jobs, .error = error};
    progress_start(&sweep.progress, run->options.solver->name);
    report(&sweep, 0);
    parallel_for(jobs, run->count, take_instance, &sweep);
    progress_finish(&sweep.progress);
    return !sweep.failed;
}
