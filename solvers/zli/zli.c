// Team ZLI's method (Zhang et al. 2023, section 4.1.3). It treats the problem as a black box: it
// knows the number of nodes, and what check_solution says of a tour.
#include "solvers/blackbox/runs.h"
#include "solvers/solver.h"
#include "solvers/zli/evolution.h"

#include <math.h>

enum {
    PHASES = 7,
    MOST_RACE_SAMPLES = 10000000,
};

// Shares of a time limit: no run starts after the first, and the final races follow the second.
#define LAST_START 0.8
#define SEARCH_END 0.9

static const Parameter parameters[] = {
    INT_PARAMETER(ZliSettings, runs, 8, 1, 10000, "Independent runs, whose winners meet in a race"),
    INT_PARAMETER(ZliSettings, screening_samples, 1000, 0, 1e7,
                  "Samples of each one-node tour; 0 keeps every node"),
    REAL_PARAMETER(ZliSettings, screening_risk, 0.1, 0, 1,
                   "Drop a node whose tour is infeasible this often"),
    INT_PARAMETER(ZliSettings, evaluations, 25000, 0, 1e7, "Tours simulated in each of phases 1-4"),
    INT_PARAMETER(ZliSettings, late_evaluations, 6000, 0, 1e7, "The same in each of phases 5-7"),
    INT_PARAMETER(ZliSettings, fidelity, 500, 10, 1e6, "Samples a tour in phases 3-5"),
    INT_PARAMETER(ZliSettings, late_fidelity, 2000, 10, 1e6, "Samples a tour in phases 6-7"),
    BOOL_PARAMETER(ZliSettings, cache, true, "Never simulate a tour twice at one fidelity"),
    INT_PARAMETER(ZliSettings, population, 30, 2, 10000, "Individuals"),
    INT_PARAMETER(ZliSettings, offspring, 100, 1, 10000, "Children a generation"),
    REAL_PARAMETER(ZliSettings, tournament, 0.9, 0.5, 1, "Chance that the better of two wins"),
    BOOL_PARAMETER(ZliSettings, self_adaptation, true, "Evolve the operators and mutation rate"),
    REAL_PARAMETER(ZliSettings, learning_rate, 0.4, 0, 10,
                   "Deviation of a step in the mutation rate's logarithm"),
    REAL_PARAMETER(ZliSettings, operator_change, 0.5, 0, 1, "Chance to redraw an operator"),
    BOOL_PARAMETER(ZliSettings, classifier, true, "Filter offspring by predicted feasibility"),
    REAL_PARAMETER(ZliSettings, least_feasibility, 0.4, 0, 1, "Discard offspring below this"),
    INT_PARAMETER(ZliSettings, trees, 100, 1, 10000, "Boosted trees in the classifier"),
    INT_PARAMETER(ZliSettings, classifier_tours, 4000, 1, 1e9,
                  "The most tours that it learns from"),
    BOOL_PARAMETER(ZliSettings, kriging, true, "Filter offspring by predicted score"),
    INT_PARAMETER(ZliSettings, kriging_tours, 60, 1, 100000,
                  "The latest tours that it learns from"),
    INT_PARAMETER(ZliSettings, cluster_size, 30, 1, 1000, "Tours in each of its clusters"),
    INT_PARAMETER(ZliSettings, refit_interval, 20, 1, 1e6, "Generations between its fits"),
    INT_PARAMETER(ZliSettings, finalists, 250, 1, 100000, "Tours in a run's final race"),
    INT_PARAMETER(ZliSettings, final_samples, 30000, 1, 1e7, "Samples a tour in that race"),
    {0},
};

static const Preset presets[] = {
    {"timed", "runs=10000", "Start new runs until the time is up"},
    {"paper",
     "runs=1 evaluations=10000 late_evaluations=5000 fidelity=100 late_fidelity=500 population=100 "
     "offspring=50 learning_rate=0.7071 classifier_tours=1000000 kriging_tours=3000 "
     "final_samples=10000",
     "One run with the budgets and fidelities of 2021"},
    {0},
};

typedef struct {
    const Job *job;
    const Genome *genome;
    atomic_int phases_done;
} Launch;

static bool rarely_infeasible(const CheckResult *alone, double risk) {
    return 1 - alone->feasible_rate < risk - 1e-12;
}

static bool run_phases(Launch *launch, Evolution *evolution, Error *error) {
    const ZliSettings *s = evolution->settings;
    FilterUse discarding = {.discards = s->classifier};
    FilterUse assisted = {.discards = s->classifier, .kriging_ranks = s->kriging};
    FilterUse ranking = {.ranks = s->classifier, .kriging_ranks = s->kriging};
    const Phase phases[PHASES] = {
        {1, s->evaluations, {0}},
        {10, s->evaluations, {0}},
        {s->fidelity, s->evaluations, {0}},
        {s->fidelity, s->evaluations, discarding},
        {s->fidelity, s->late_evaluations, assisted},
        {s->late_fidelity, s->late_evaluations, assisted},
        {s->late_fidelity, s->late_evaluations, ranking},
    };
    for (int i = 0; i < PHASES; i++) {
        double spent = job_spent(evolution->job, 0, 0);
        double until = spent + (SEARCH_END - spent) / (PHASES - i);
        if (!evolution_run(evolution, phases[i], until, error)) {
            return false;
        }
        double done = job_spent(launch->job, ++launch->phases_done, s->runs * PHASES);
        progress_update(launch->job->progress, done, "phase %d", i + 1);
    }
    return true;
}

static bool run_once(void *context, Job *job, Solution *winner, Error *error) {
    Launch *launch = context;
    const ZliSettings *settings = job->settings;
    Evolution evolution;
    bool ok = evolution_create(&evolution, job, launch->genome, error) &&
              run_phases(launch, &evolution, error) &&
              tour_archive_race_best(&evolution.cache, job, evolution.fidelity.samples,
                                     settings->finalists, settings->final_samples, winner, error);
    evolution_free(&evolution);
    return ok;
}

// The runs leave out the tours of one customer.
static bool enter_single_visits(const Genome *genome, TourArchive *entrants, Error *error) {
    bool ok = true;
    for (int gene = 1, id = 0; ok && gene < genome->size; gene++) {
        ok = genome_intern(genome, (const int[]){gene, 0}, entrants, &id, error);
    }
    return ok;
}

// The runs' winners are few and close, so they share as many samples as a run's finalists do.
static int last_race_samples(const ZliSettings *settings, int entrants) {
    double share = (double)settings->finalists / (entrants > 0 ? entrants : 1);
    return (int)fmin(settings->final_samples * fmax(share, 1), MOST_RACE_SAMPLES);
}

static bool search(Job *job, Solution *best, Error *error) {
    const ZliSettings *settings = job->settings;
    if (settings->late_fidelity < settings->fidelity) {
        return fail(error, ERROR_INVALID, "late_fidelity (%d) is below fidelity (%d)",
                    settings->late_fidelity, settings->fidelity);
    }
    Genome genome;
    if (!genome_screen(&genome, job, settings->screening_samples, rarely_infeasible,
                       settings->screening_risk, error)) {
        return false;
    }
    progress_note(job->progress, "screening keeps %d of %d nodes", genome.size,
                  job->instance->n_nodes);
    Launch launch = {.job = job, .genome = &genome};
    IndependentRuns runs = {genome.size >= 3 ? settings->runs : 0, LAST_START, run_once, &launch};
    TourArchive entrants = {0};
    bool ok = enter_single_visits(&genome, &entrants, error) &&
              runs_collect(job, runs, &entrants, error) &&
              tour_archive_race_best(&entrants, job, 0, entrants.count,
                                     last_race_samples(settings, entrants.count), best, error);
    tour_archive_free(&entrants);
    return ok;
}

const Solver zli_solver = {
    .name = "zli",
    .summary = "Black-box evolution with rising fidelity, a feasibility classifier and Kriging",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(ZliSettings), presets},
    .search = search,
};
