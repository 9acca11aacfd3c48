// The organisers' baseline for Track 1 (Zhang et al. 2023, section 2.2.1): standard Bayesian
// optimisation over an encoding of tours as vectors. It is not expected to do well.
#include "sim/opswtw/instance.h"
#include "solvers/bo/acquisition.h"
#include "solvers/bo/encoding.h"
#include "solvers/solver.h"

#include <stdlib.h>

typedef struct {
    int evaluations;
    int random_evaluations;
    int samples;
    double exploration;
    int candidates;
    int ascents;
} Settings;

static const Parameter parameters[] = {
    INT_PARAMETER(Settings, evaluations, 100, 1, 5000, "Tours to simulate"),
    INT_PARAMETER(Settings, random_evaluations, 10, 1, 5000,
                  "How many of them are random; all of them does without the surrogate"),
    INT_PARAMETER(Settings, samples, 10000, 1, 1e7, "Samples a tour"),
    REAL_PARAMETER(Settings, exploration, 2.576, 0, 100, "Deviations in the confidence bound"),
    INT_PARAMETER(Settings, candidates, 10000, 1, 1e7, "Random points at which the bound is tried"),
    INT_PARAMETER(Settings, ascents, 10, 0, 10000, "Gradient ascents of the bound"),
    {0},
};

static const Preset presets[] = {
    {"paper", "", "The defaults are those of 2021"},
    {0},
};

static bool evaluate(Job *job, const double *point, double *value, Error *error) {
    const Settings *settings = job->settings;
    int nodes[OPSWTW_MAX_NODES + 1];
    Route tour = {nodes, encoding_decode(point, job->instance->n_nodes, nodes)};
    CheckOptions options = {settings->samples, pcg32_next(&job->rng)};
    CheckResult result;
    if (!job_check(job, &tour, 1, options, &result, error)) {
        return false;
    }
    *value = result.score;
    return true;
}

// Sets `*best` to the index of the best point.
static bool optimise(Job *job, double *points, double *values, int *best, Error *error) {
    const Settings *settings = job->settings;
    int dimension = job->instance->n_nodes;
    Acquisition acquisition = {.dimension = dimension, .exploration = settings->exploration};
    bool ok = true;
    for (int i = 0; ok && i < settings->evaluations && (i == 0 || !job_should_stop(job)); i++) {
        double *point = points + (size_t)i * dimension;
        if (i < settings->random_evaluations) {
            acquisition_random_point(dimension, &job->rng, point);
        } else {
            ok = acquisition_fit(&acquisition, points, values, i, error) &&
                 acquisition_maximise(&acquisition, settings->candidates, settings->ascents,
                                      &job->rng, point, error);
        }
        ok = ok && evaluate(job, point, &values[i], error);
        *best = values[i] > values[*best] ? i : *best;
        job_report(job, job_spent(job, i + 1, settings->evaluations), values[*best]);
    }
    gp_free(&acquisition.gp);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    int n_nodes = job->instance->n_nodes;
    double *points = allocate((size_t)settings->evaluations * n_nodes, sizeof *points, error);
    double *values = allocate((size_t)settings->evaluations, sizeof *values, error);
    int winner = 0;
    bool ok = points && values && optimise(job, points, values, &winner, error);
    if (ok) {
        int nodes[OPSWTW_MAX_NODES + 1];
        int length = encoding_decode(points + (size_t)winner * n_nodes, n_nodes, nodes);
        ok = solution_add_route(best, (Route){nodes, length}, error);
    }
    free(points);
    free(values);
    return ok;
}

const Solver bo_solver = {
    .name = "bo",
    .summary = "Bayesian optimisation, the weak baseline of Track 1",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), presets},
    .search = search,
};
