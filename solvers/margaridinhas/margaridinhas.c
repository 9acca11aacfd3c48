// Team Margaridinhas' method (Zhang et al. 2023, section 4.1.2): a mixed-integer surrogate finds
// warm starts under several settings, and a genetic algorithm combines them.
#include "solvers/blackbox/runs.h"
#include "solvers/margaridinhas/genetic.h"
#include "solvers/margaridinhas/iterative.h"
#include "solvers/margaridinhas/settings.h"
#include "solvers/solver.h"

// Where the stages end, as shares of a time limit. The rest is for the final race.
#define WARM_START_END 0.45
#define RUNS_END 0.8
#define GENETIC_END 0.9

// The first warm start follows the parameters, and these are the others.
static const WarmStart other_starts[] = {
    {0.6, 0.2, 100},  {0.2, 0.2, 100},   {0.8, 0.1, 1000}, {0.4, 0.15, 100}, {1, 0.2, 1000},
    {0.8, 0.05, 100}, {0.9, 0.15, 1000}, {0.6, 0.1, 100},  {1, 0.1, 1000},   {0.4, 0.05, 100},
    {0.2, 0.1, 100},  {0.8, 0.2, 1000},  {1, 0.05, 100},
};

enum {
    MAX_WARM_STARTS = 1 + COUNT_OF(other_starts),
};

typedef MargaridinhasSettings Settings;

static const Parameter parameters[] = {
    INT_PARAMETER(Settings, screening_samples, 10000, 0, 1e7,
                  "Samples of each one-node tour; 0 keeps every node"),
    INT_PARAMETER(Settings, warm_starts, 3, 0, MAX_WARM_STARTS,
                  "Runs of the iterative approach; 0 does without the surrogate"),
    INT_PARAMETER(Settings, iterations, 60, 1, 1e6, "Routes that each run proposes (K)"),
    INT_PARAMETER(Settings, samples, 100, 1, 1e7, "Samples a route in the first run (M)"),
    REAL_PARAMETER(Settings, feasibility, 0.8, 0, 1, "Its feasibility threshold"),
    REAL_PARAMETER(Settings, gap, 0.2, 0, 1, "Its gap to the bound, below which routes grow"),
    BOOL_PARAMETER(Settings, penalties, true, "Learn a penalty for each arc"),
    BOOL_PARAMETER(Settings, cuts, true, "Cut off each route that has been simulated"),
    BOOL_PARAMETER(Settings, growth, true, "Let routes grow from one customer"),
    INT_PARAMETER(Settings, mip_nodes, 30, 0, 1e9, "Branch-and-bound nodes a solve; 0 is no limit"),
    INT_PARAMETER(Settings, mip_rounds, 5, 0, 1e9, "Solves to remove subtours; 0 is no limit"),
    REAL_PARAMETER(Settings, mip_gap, 0.01, 0, 1, "Relative gap at which a solve ends"),
    INT_PARAMETER(Settings, population, 3200, 2, 1e6, "Tours in a generation"),
    INT_PARAMETER(Settings, generations, 60, 0, 1e6, "Generations after the first"),
    INT_PARAMETER(Settings, generation_samples, 400, 1, 1e7, "Samples a tour in each"),
    INT_PARAMETER(Settings, parents, 200, 2, 1e6, "Parents of a generation"),
    INT_PARAMETER(Settings, archived_parents, 40, 0, 1e6, "How many of them the archive gives"),
    REAL_PARAMETER(Settings, mutation, 1, 0, 1, "Chance that a child has two genes swapped"),
    INT_PARAMETER(Settings, restarts, 16, 0, 10000,
                  "Runs of the genetic algorithm that seed its last"),
    INT_PARAMETER(Settings, finalists, 100, 1, 100000, "Archived tours in each run's final race"),
    INT_PARAMETER(Settings, final_samples, 50000, 1, 1e7, "Samples a tour in that race"),
    {0},
};

static const Preset presets[] = {
    {"timed", "warm_starts=14 restarts=10000", "As many runs of each stage as fit"},
    {"paper",
     "warm_starts=14 iterations=1000 mip_nodes=0 mip_rounds=0 mip_gap=0 population=25600 "
     "generations=5 generation_samples=100 mutation=0.05 restarts=0 final_samples=10000",
     "The settings of 2021, with exact solves: very slow"},
    {0},
};

static bool pays_alone(const CheckResult *alone, double threshold) {
    return alone->score > threshold;
}

// `done` counts the runs of both stages.
static void report(const Job *job, int done, const char *stage) {
    const Settings *settings = job->settings;
    double spent = job_spent(job, done, settings->warm_starts + settings->restarts);
    progress_update(job->progress, spent, "%s", stage);
}

// Puts the best tour of each run of the iterative approach into `seeds`.
static bool warm_up(Job *job, const Genome *genome, Solution *seeds, Error *error) {
    const Settings *settings = job->settings;
    WarmStart first = {settings->feasibility, settings->gap, settings->samples};
    for (int i = 0; i < settings->warm_starts && job_spent(job, 0, 0) < WARM_START_END; i++) {
        report(job, i, "warm start");
        if (!iterative_search(job, genome, i ? other_starts[i - 1] : first, WARM_START_END, seeds,
                              error)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    const Genome *genome;
    Solution seeds;
    atomic_int started;
} Breeding;

static bool breed_from(Job *job, const Genome *genome, const Solution *seeds, double until,
                       Solution *winner, Error *error) {
    const Settings *settings = job->settings;
    TourArchive archive = {0};
    bool ok = genetic_search(job, genome, seeds, until, &archive, error) &&
              tour_archive_race_best(&archive, job, 1, settings->finalists, settings->final_samples,
                                     winner, error);
    tour_archive_free(&archive);
    return ok;
}

// Each warm start joins with even odds, since runs from the same tours end alike.
static bool breed_apart(void *context, Job *job, Solution *winner, Error *error) {
    Breeding *breeding = context;
    const Settings *settings = job->settings;
    report(job, settings->warm_starts + breeding->started++, "genetic algorithm");
    Solution chosen = {0};
    bool ok = true;
    for (int i = 0; ok && i < solution_route_count(&breeding->seeds); i++) {
        ok = pcg32_below(&job->rng, 2) ||
             solution_add_route(&chosen, solution_route(&breeding->seeds, i), error);
    }
    ok = ok && breed_from(job, breeding->genome, &chosen, RUNS_END, winner, error);
    solution_free(&chosen);
    return ok;
}

// The last run starts from every warm start and the winner of every other run.
static bool combine(Job *job, Breeding *breeding, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    IndependentRuns runs = {settings->restarts, RUNS_END, breed_apart, breeding};
    TourArchive winners = {0};
    bool ok = runs_collect(job, runs, &winners, error);
    for (int id = 0; ok && id < winners.count; id++) {
        ok = solution_collect_route(&breeding->seeds, tour_archive_tour(&winners, id), error);
    }
    tour_archive_free(&winners);
    return ok && breed_from(job, breeding->genome, &breeding->seeds, GENETIC_END, best, error);
}

static bool check_settings(const Settings *settings, Error *error) {
    if (settings->archived_parents > settings->parents ||
        settings->parents > settings->population) {
        return fail(error, ERROR_INVALID,
                    "archived_parents (%d) must be at most parents (%d), and that at most "
                    "population (%d)",
                    settings->archived_parents, settings->parents, settings->population);
    }
    return true;
}

static bool search(Job *job, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    Genome genome;
    if (!check_settings(settings, error) ||
        !genome_screen(&genome, job, settings->screening_samples, pays_alone, 0, error)) {
        return false;
    }
    progress_note(job->progress, "screening keeps %d of %d nodes", genome.size,
                  job->instance->n_nodes);
    Breeding breeding = {.genome = &genome};
    bool ok = genome.size > 1 ? warm_up(job, &genome, &breeding.seeds, error) &&
                                    combine(job, &breeding, best, error)
                              : solution_add_route(best, (Route){(const int[]){1, 1}, 2}, error);
    solution_free(&breeding.seeds);
    return ok;
}

const Solver margaridinhas_solver = {
    .name = "margaridinhas",
    .summary = "A mixed-integer surrogate with learned arc penalties, then a genetic algorithm",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), presets},
    .search = search,
};
