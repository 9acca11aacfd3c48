// Zou, Hao and Wu, "A reinforcement learning guided hybrid evolutionary algorithm for the latency
// location routing problem": edge assembly from three parents, then a descent that learns in which
// order to search its neighbourhoods.
#include "solvers/rlhea/evolution.h"
#include "solvers/rlhea/llrp_side.h"
#include "solvers/rlhea/optw_side.h"
#include "solvers/scaling/scaling.h"

static const Parameter parameters[] = {
    INT_PARAMETER(RlheaSettings, generations, 5000, 0, 1e9, "Offspring to make; 0 is no limit"),
    INT_PARAMETER(RlheaSettings, population, 20, 2, 1000, "Its size, tau"),
    INT_PARAMETER(RlheaSettings, parents, 3, 2, MOST_PARENTS, "Of each offspring"),
    INT_PARAMETER(RlheaSettings, restart_after, 1000, 1, 1e9,
                  "Generations with no new best before half the population is replaced"),
    INT_PARAMETER(RlheaSettings, memory, 3000, 1, 100000, "Local optima kept for those restarts"),
    REAL_PARAMETER(RlheaSettings, quality_weight, 0.55, 0, 1, "Against distance, in fitness: psi"),
    REAL_PARAMETER(RlheaSettings, mutation, 0.1, 0, 1, "Its probability"),
    INT_PARAMETER(RlheaSettings, mutation_length, 2, 1, 1000, "Depot swaps and ejection chains"),
    BOOL_PARAMETER(RlheaSettings, learning, true,
                   "Order the neighbourhoods by Q-learning, and not at random"),
    REAL_PARAMETER(RlheaSettings, rate, 0.2, 0, 1, "Its learning rate, alpha"),
    REAL_PARAMETER(RlheaSettings, discount, 0.85, 0, 1, "Its discount, gamma"),
    REAL_PARAMETER(RlheaSettings, greed, 0.7, 0, 1, "Chance of the best neighbourhood, epsilon"),
    REAL_PARAMETER(RlheaSettings, reward_decay, 0.95, 0, 1, "Weight of past rewards, xi"),
    BOOL_PARAMETER(RlheaSettings, oscillation, true, "Adapt the penalty during a descent"),
    INT_PARAMETER(RlheaSettings, window, 4, 1, 1e6,
                  "Moves on one side of feasibility before the penalty changes"),
    INT_PARAMETER(RlheaSettings, neighbours, 20, 1, MOST_NEIGHBOURS,
                  "Partners for a customer's moves, delta"),
    BOOL_PARAMETER(RlheaSettings, screening, true,
                   "Lean towards depots that are near the customers, in starts and mutations"),
    FACTORS_PARAMETER(RlheaSettings, 6),
    {0},
};

static const Preset presets[] = {
    {"timed", "generations=0", "Search until the time limit"},
    {0},
};

static bool check_capacity(const Llrp *instance, Error *error) {
    int64_t total = 0;
    for (int c = 0; c < instance->n_customers; c++) {
        total += instance->nodes[c].demand;
        if (instance->nodes[c].demand > instance->capacity) {
            return fail(error, ERROR_INVALID, "no vehicle can carry the demand of node %d", c + 1);
        }
    }
    return total <= (int64_t)instance->vehicles * instance->capacity ||
           fail(error, ERROR_INVALID, "the vehicles together cannot carry the demand");
}

static bool search_llrp(Job *job, Solution *solution, Error *error) {
    const Llrp *instance = llrp_of(job->instance);
    Arena arena = {0};
    LlrpSide side;
    Individual best;
    bool ok = check_capacity(instance, error) &&
              llrp_side_init(&side, instance, job->settings, &job->rng, &arena, error) &&
              rlhea_evolve(job, &side.base, &best, &arena, error) &&
              (best.standing.excess == 0 ||
               fail(error, ERROR_INVALID,
                    "found no routes within the capacity; the best are over it by %.0f in all",
                    best.standing.excess)) &&
              llrp_side_solution(&side, best.links, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search_optw(Job *job, Solution *solution, Error *error) {
    Arena arena = {0};
    RlheaOptwSide side;
    Individual best;
    bool ok = rlhea_optw_side_init(&side, optw_of(job->instance), &job->rng, &arena, error) &&
              rlhea_evolve(job, &side.base, &best, &arena, error) &&
              rlhea_optw_side_solution(&side, best.links, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const RlheaSettings *settings = job->settings;
    return job->instance->problem == &llrp_problem
               ? search_llrp(job, best, error)
               : search_scaled(job, search_optw, settings->factors, best, error);
}

const Solver rlhea_solver = {
    .name = "rlhea",
    .summary = "Edge assembly with a descent ordered by Q-learning (Zou et al.)",
    .problems = "llrp optw opswtw",
    .parameters = {parameters, sizeof(RlheaSettings), presets},
    .search = search,
};
