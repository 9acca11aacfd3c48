// Wu, He, Hao and Lu, "An effective hybrid evolutionary algorithm for the clustered orienteering
// problem": a memetic search over sets of clusters, each of which is routed by Lin-Kernighan.
#include "solvers/hea/evolution.h"
#include "solvers/hea/optw_side.h"
#include "solvers/hea/scenarios.h"
#include "solvers/scaling/scaling.h"

static const Parameter parameters[] = {
    INT_PARAMETER(HeaSettings, generations, 50, 0, 1e9, "Offspring to make; 0 is no limit"),
    INT_PARAMETER(HeaSettings, population, 5, 2, 1000, "Its size, p"),
    INT_PARAMETER(HeaSettings, patience, 20, 0, 1e6, "Tabu steps with no gain before it ends, T"),
    INT_PARAMETER(HeaSettings, restart_after, 30, 1, 1e9,
                  "Generations with no new best before half the population is replaced"),
    REAL_PARAMETER(HeaSettings, mutation, 0.3, 0, 1, "Part of the clusters that it removes, mu"),
    BOOL_PARAMETER(HeaSettings, learning, true, "Learn each cluster's add and drop probabilities"),
    REAL_PARAMETER(HeaSettings, reward, 0.1, 0, 1, "Their reward factor, alpha"),
    REAL_PARAMETER(HeaSettings, penalisation, 0.2, 0, 1, "Their penalisation factor, beta"),
    REAL_PARAMETER(HeaSettings, compensation, 0.3, 0, 1, "Their compensation factor, gamma"),
    BOOL_PARAMETER(HeaSettings, adaptive, true, "Choose crossover or mutation by their successes"),
    REAL_PARAMETER(HeaSettings, optimism, 0.5, 0, 0.999,
                   "Route an addition only if it fits with this part of its insertion cost saved"),
    REAL_PARAMETER(HeaSettings, kick_share, 0.3, 0, 0.9,
                   "Part of the routing work for kicks, on tours that just miss a record"),
    INT_PARAMETER(HeaSettings, scenarios, 0, 0, 1e9,
                  "On cop: draws of stochastic travel times to solve, Lambda; 0 takes the means"),
    INT_PARAMETER(HeaSettings, simulations, 100000, 1, 1e8, "Of each draw's tour, lambda"),
    REAL_PARAMETER(HeaSettings, confidence, 0.9, 0, 1, "Part of them that must be on time"),
    FACTORS_PARAMETER(HeaSettings, 6),
    {0},
};

static const Preset presets[] = {
    {"timed", "generations=0", "Search until the time limit"},
    {"stochastic", "scenarios=100", "The paper's simulation-based loop"},
    {0},
};

static bool search_cop(Job *job, Solution *solution, Error *error) {
    const HeaSettings *settings = job->settings;
    Arena arena = {0};
    CopSide side;
    Selection best;
    bool ok = cop_side_init(&side, cop_of(job->instance), settings, &job->rng, &arena, error) &&
              selection_init(&best, &side.base, &arena, error) &&
              (settings->scenarios > 0 ? hea_try_scenarios(job, &side, &best, &arena, error)
                                       : hea_evolve(job, &side.base, &best, error)) &&
              cop_side_solution(&best.tour, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search_optw(Job *job, Solution *solution, Error *error) {
    Arena arena = {0};
    HeaOptwSide side;
    Selection best;
    bool ok = hea_optw_side_init(&side, optw_of(job->instance), &arena, error) &&
              selection_init(&best, &side.base, &arena, error) &&
              hea_evolve(job, &side.base, &best, error) &&
              timetable_solution(best.tour.order, best.tour.size, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const HeaSettings *settings = job->settings;
    return job->instance->problem == &cop_problem
               ? search_cop(job, best, error)
               : search_scaled(job, search_optw, settings->factors, best, error);
}

const Solver hea_solver = {
    .name = "hea",
    .summary = "Hybrid evolutionary algorithm with a learning tabu search (Wu et al.)",
    .problems = "cop optw opswtw",
    .parameters = {parameters, sizeof(HeaSettings), presets},
    .search = search,
};
