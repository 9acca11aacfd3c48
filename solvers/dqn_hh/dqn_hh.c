// Dontas, "A Reinforcement Learning Hyper-Heuristic for the Capacitated Team Orienteering Problem":
// a Q-network, trained on the instance, chooses among six simple moves.
#include "solvers/dqn_hh/ctop_side.h"
#include "solvers/dqn_hh/hyper_heuristic.h"
#include "solvers/dqn_hh/novelty.h"
#include "solvers/dqn_hh/optw_side.h"
#include "solvers/scaling/scaling.h"

static const Parameter parameters[] = {
    INT_PARAMETER(DqnSettings, iterations, 10000, 0, 1e9, "Moves after training; 0 is no limit"),
    INT_PARAMETER(DqnSettings, patience, 200, 1, 1e9,
                  "Moves with no new best before an intensification"),
    INT_PARAMETER(DqnSettings, candidates, 3, 1, MOST_CANDIDATES,
                  "Best insertions that construction draws from, l"),
    INT_PARAMETER(DqnSettings, insertions, 10, 0, 5000, "Most that one integer program makes"),
    INT_PARAMETER(DqnSettings, deletions, 10, 0, 5000, "Likewise"),

    BOOL_PARAMETER(DqnSettings, learning, true, "Choose moves by the Q-network, and not at random"),
    INT_PARAMETER(DqnSettings, solutions, 10, 1, 1000, "That training walks side by side, s"),
    INT_PARAMETER(DqnSettings, hashes, 50, 1, MOST_HASHES, "Bits of a state's hash code, k"),
    BOOL_PARAMETER(DqnSettings, novelty, true, "Draw training towards states that are new"),
    INT_PARAMETER(DqnSettings, episodes, 30, 1, 1e6, "Of training"),
    INT_PARAMETER(DqnSettings, duration, 500, 1, 1e6, "Steps in each"),
    INT_PARAMETER(DqnSettings, train_every, 10, 1, 1e6, "Steps between rounds of learning"),
    REAL_PARAMETER(DqnSettings, discount, 0.1, 0, 1, "In the first episode; it rises towards 1"),
    INT_PARAMETER(DqnSettings, sample, 5000, 1, 1e6, "Most experiences replayed in a round, tau"),
    INT_PARAMETER(DqnSettings, batch, 25, 1, 10000, "Experiences in a gradient step"),
    INT_PARAMETER(DqnSettings, epochs, 3, 1, 1000, "Passes over each sample"),
    REAL_PARAMETER(DqnSettings, rate, 0.01, 0, 1, "Learning rate"),
    REAL_PARAMETER(DqnSettings, dropout, 0.1, 0, 0.9, "After the first layer"),

    REAL_PARAMETER(DqnSettings, pricing, 1, 0, 10,
                   "Charge moves for time and load, up to this part of the mean profit from them"),
    INT_PARAMETER(DqnSettings, tenure, 20, 0, 1e6, "Most steps that a moved customer rests for"),
    BOOL_PARAMETER(DqnSettings, detours, false, "Allow a change of order that saves no time"),
    REAL_PARAMETER(DqnSettings, exploration, 0.6, 0, 1, "Chance of a random move after training"),
    REAL_PARAMETER(DqnSettings, tolerance, 0.01, 0, 1,
                   "Go back when the search ends up this far below the best; 1 is never"),
    INT_PARAMETER(DqnSettings, mip_routes, 1, 0, 5000, "Routes in each integer program; 0 is all"),
    INT_PARAMETER(DqnSettings, mip_offers, 12, 0, 5000,
                  "Insertions, and deletions, that it weighs for a route; 0 is all"),
    INT_PARAMETER(DqnSettings, mip_nodes, 200, 0, 1e9, "Its branch-and-bound nodes; 0 is no limit"),
    INT_PARAMETER(DqnSettings, mip_every, 4, 0, 1e9, "Intensifications for each one; 0 is none"),
    FACTORS_PARAMETER(DqnSettings, 6),
    {0},
};

static const Preset presets[] = {
    {"timed", "iterations=0 solutions=2 episodes=8 duration=100 sample=200 epochs=1",
     "Train briefly, and search until the time limit"},
    {"paper",
     "pricing=0 tenure=0 detours=true exploration=0 tolerance=1 "
     "mip_routes=0 mip_offers=0 mip_nodes=0 mip_every=1",
     "Without our departures; an integer program may take a minute"},
    {0},
};

static bool search_ctop(Job *job, Solution *solution, Error *error) {
    Arena arena = {0};
    CtopSide side;
    const DqnState *best = ctop_side_init(&side, job, &arena, error)
                               ? dqn_search(job, &side.base, &arena, error)
                               : NULL;
    bool ok = best && ctop_side_solution(&side, best, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search_optw(Job *job, Solution *solution, Error *error) {
    Arena arena = {0};
    DqnOptwSide side;
    const DqnState *best = dqn_optw_side_init(&side, job, &arena, error)
                               ? dqn_search(job, &side.base, &arena, error)
                               : NULL;
    bool ok = best && dqn_optw_side_solution(best, solution, error);
    arena_free(&arena);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const DqnSettings *settings = job->settings;
    return job->instance->problem == &ctop_problem
               ? search_ctop(job, best, error)
               : search_scaled(job, search_optw, settings->factors, best, error);
}

const Solver dqn_hh_solver = {
    .name = "dqn-hh",
    .summary = "A Q-network that chooses among simple moves (Dontas)",
    .problems = "ctop optw opswtw",
    .parameters = {parameters, sizeof(DqnSettings), presets},
    .search = search,
};
