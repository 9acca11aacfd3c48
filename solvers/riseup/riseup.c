// Team RISEup's entry in Track 2 (Zhang et al., section 4.2.1): a policy trained by POMO, tuned to
// each instance by efficient active search, and played with Monte Carlo rollouts.
#include "solvers/framework/interrupt.h"
#include "solvers/riseup/active_search.h"
#include "solvers/riseup/pomo.h"
#include "solvers/riseup/rollouts.h"
#include "solvers/solver.h"

#include <stdlib.h>

typedef struct {
    const char *weights;
    bool active_search;
    int symmetries;
    int entropy_weights;
    int survivors;
    int steps;
    int episodes;
    double rate;
    double entropy;
    int checks;
    int scenarios;
    int rollouts;
    int candidates;
    int first_candidates;
} Settings;

static const Parameter parameters[] = {
    TEXT_PARAMETER(Settings, weights, "riseup.safetensors", "The trained network"),
    BOOL_PARAMETER(Settings, active_search, true, "Tune the pointer's keys to each instance"),
    INT_PARAMETER(Settings, symmetries, 8, 1, MAP_SYMMETRIES, "Symmetries that get keys"),
    INT_PARAMETER(Settings, entropy_weights, 1, 1, ENTROPY_WEIGHT_COUNT, "Copies of each one's"),
    INT_PARAMETER(Settings, survivors, 1, 0, 120, "The best copies that are tuned, or 0 for all"),
    INT_PARAMETER(Settings, steps, 150, 0, 1e9, "Gradient steps, or 0 to use the time limit"),
    INT_PARAMETER(Settings, episodes, 32, 2, 1e4, "Sampled episodes of a copy in a step"),
    REAL_PARAMETER(Settings, rate, 0.005, 0, 10, "Learning rate of the keys"),
    REAL_PARAMETER(Settings, entropy, 0.05, 0, 10, "Greatest weight of the entropy bonus"),
    INT_PARAMETER(Settings, checks, 3, 1, 1000, "Greedy scorings of the copies as they are tuned"),
    INT_PARAMETER(Settings, scenarios, 128, 1, 1e4, "Episodes in such a scoring"),
    INT_PARAMETER(Settings, rollouts, 100, 0, 1e4, "Rollouts of each candidate move, or 0"),
    INT_PARAMETER(Settings, candidates, 5, 1, 100, "Most probable moves that get rollouts"),
    INT_PARAMETER(Settings, first_candidates, 15, 1, 100, "The same, in the first five decisions"),
    {0},
};

static const Preset presets[] = {
    {"greedy", "active_search=false rollouts=0", "The trained policy alone"},
    {"search", "rollouts=0", "Active search, then greedy play"},
    {"timed", "steps=0", "Active search until the time limit"},
    {"paper",
     "entropy_weights=15 survivors=0 steps=1500 episodes=100 rate=0.01 entropy=0.001 "
     "scenarios=1250 "
     "rollouts=600",
     "The team's budget: 18 million episodes an instance"},
    {0},
};

static const Parameter training_parameters[] = {
    WIDTH_PARAMETERS(64),
    TRANSFORMER_PARAMETERS(3, 8, 128),
    TRAINING_BOOL(extra_inputs, true, "Give the network inputs that the team did not"),
    BATCH_PARAMETERS(10000, 8, 16),
    TRAINING_INT(symmetries, 1, 0, MAP_SYMMETRIES, "Symmetries of an instance, from a random one"),
    SIZE_PARAMETERS(15, 200, 1),
    OPTIMISER_PARAMETERS(2e-3, 1e-5, 1e-6, 0.01),
    CREDIT_PARAMETERS(BASELINE_BY_PLACE, true),
    {0},
};

static const Preset training_presets[] = {
    {"paper",
     "width=128 layers=6 heads=8 hidden=512 extra_inputs=false batches=8 instances=8 symmetries=8 "
     "episodes=50 least_nodes=50 most_nodes=50 updates=156250 rate=1e-4 final_rate=1e-5 clip=0 "
     "entropy=0 baseline=shared smooth=false",
     "The team's network for 50 nodes"},
    {0},
};

typedef struct {
    Pilot pilot;
    Rollouts *rollouts; // or NULL
} Plan;

static void *load(const void *settings, const Problem *problem, Error *error) {
    (void)problem;
    return network_load(&pomo_kind, ((const Settings *)settings)->weights, error);
}

static void release(void *plan) {
    rollouts_destroy(((Plan *)plan)->rollouts);
    pilot_close(&((Plan *)plan)->pilot);
    free(plan);
}

static void *prepare(Job *job, Error *error) {
    const Settings *settings = job->settings;
    ActiveSearch search = {.symmetries = settings->symmetries,
                           .entropy_weights = settings->entropy_weights,
                           .survivors = settings->survivors,
                           .steps = settings->steps,
                           .episodes = settings->episodes,
                           .rate = settings->rate,
                           .entropy = settings->entropy,
                           .checks = settings->checks,
                           .scenarios = settings->scenarios};
    RolloutOptions rollouts = {settings->rollouts, settings->candidates,
                               settings->first_candidates};
    Plan *plan = allocate(1, sizeof *plan, error);
    bool ok = plan && pilot_open(&plan->pilot, job, error) &&
              (!settings->active_search || active_search(&plan->pilot, &search, job, error));
    if (ok && settings->rollouts > 0) {
        plan->rollouts = rollouts_create(&plan->pilot, &rollouts, &job->rng, error);
        ok = plan->rollouts != NULL;
    }
    if (plan && !ok) {
        release(plan);
    }
    return ok ? plan : NULL;
}

static bool decide(Job *job, void *state, const Observations *seen, int *next, Error *error) {
    (void)job;
    Plan *plan = state;
    bool rolls_out = plan->rollouts && !interrupt_requested();
    if (!pilot_choose(&plan->pilot, seen, error) ||
        (rolls_out && !rollouts_choose(plan->rollouts, error))) {
        return false;
    }
    pilot_answer(&plan->pilot, next);
    return true;
}

static bool train(const Training *training, Error *error) {
    Syllabus syllabus = {&pomo_kind, training_parameters, .teach = track2_teach};
    return train_network(training, &syllabus, error);
}

const Solver riseup_solver = {
    .name = "riseup",
    .summary = "POMO, efficient active search and Monte Carlo rollouts (first in Track 2)",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), presets},
    .load = load,
    .unload = network_destroy,
    .policy = &(const Policy){prepare, decide, release},
    .train = train,
    .training_parameters = {training_parameters, sizeof(TrainingSettings), training_presets},
};
