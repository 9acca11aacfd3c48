// Gama and Fernandes, "A Reinforcement Learning Approach to the Orienteering Problem with Time
// Windows": a recurrent pointer network, decoded greedily or by beam search, after active search if
// that is asked for.
#include "solvers/pointer/beam.h"
#include "solvers/pointer/features.h"
#include "solvers/pointer/practice.h"
#include "solvers/scaling/scaling.h"
#include "solvers/solver.h"

typedef struct {
    const char *weights;
    int beams;
    bool dominance;
    int steps;
    int episodes;
    double rate;
    double entropy;
    int factors;
} Settings;

static const Parameter parameters[] = {
    TEXT_PARAMETER(Settings, weights, "pointer.safetensors", "The trained network"),
    INT_PARAMETER(Settings, beams, 128, 1, 4096, "Partial tours that are kept; 1 is greedy"),
    BOOL_PARAMETER(Settings, dominance, true, "Drop a partial tour that another surely beats"),
    INT_PARAMETER(Settings, steps, 0, 0, 1e9, "Gradient steps of active search on the instance"),
    INT_PARAMETER(Settings, episodes, 32, 2, 1024, "Sampled tours in each step"),
    REAL_PARAMETER(Settings, rate, 3e-4, 0, 1, "Learning rate of active search"),
    REAL_PARAMETER(Settings, entropy, 0.05, 0, 10, "Its entropy bonus"),
    FACTORS_PARAMETER(Settings, 11),
    {0},
};

static const Preset presets[] = {
    {"greedy", "beams=1 dominance=false", "The most probable move each time"},
    {"active", "steps=128", "Active search, then beam search"},
    {"paper", "dominance=false steps=128 rate=1e-5", "The paper's active search and beam search"},
    {0},
};

static const Parameter training_parameters[] = {
    WIDTH_PARAMETERS(32),
    TRANSFORMER_PARAMETERS(1, 2, 128),
    RECURRENCE_PARAMETERS,
    TRAINING_BOOL(extra_inputs, true, "Give the network inputs that the paper does not"),
    TEXT_PARAMETER(TrainingSettings, regions, "",
                   "COMPETITION or COMPETITION:GLOB, in place of generated regions"),
    BATCH_PARAMETERS(25000, 4, 8),
    SIZE_PARAMETERS(20, 100, 1),
    OPTIMISER_PARAMETERS(2e-3, 2e-5, 0, 0.04),
    {0},
};

static const Preset training_presets[] = {
    {"fine-tune", "updates=1000 rate=3e-4 growth=0 start=pointer.safetensors",
     "Go on from the shipped weights; give `regions` too"},
    {"paper",
     "width=128 layers=2 heads=8 hidden=256 extra_inputs=false updates=500000 batches=1 "
     "instances=1 episodes=32 rate=1e-4 final_rate=1e-5",
     "The paper's sizes and schedule"},
    {0},
};

static void *load(const void *settings, const Problem *problem, Error *error) {
    (void)problem;
    return network_load(&pointer_kind, ((const Settings *)settings)->weights, error);
}

static bool search_tour(Job *job, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    Map map;
    Network *adapted = NULL;
    bool ok = map_of_optw(&map, job->instance, error);
    if (ok && settings->steps > 0) {
        TrainingSettings practice = {.updates = settings->steps,
                                     .episodes = settings->episodes,
                                     .rate = settings->rate,
                                     .clip = 1,
                                     .entropy = settings->entropy};
        adapted = pointer_adapt(job, &map, &practice, error);
        ok = adapted != NULL;
    }
    BeamOptions options = {settings->beams, settings->dominance};
    ok = ok && beam_search(job, adapted ? adapted : job->model, &map, &options, best, error);
    network_destroy(adapted);
    map_free(&map);
    return ok;
}

static bool search(Job *job, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    return search_scaled(job, search_tour, settings->factors, best, error);
}

static bool train(const Training *training, Error *error) {
    return pointer_train(training, training_parameters, error);
}

const Solver pointer_solver = {
    .name = "pointer",
    .summary = "Recurrent pointer network with beam search (Gama and Fernandes)",
    .problems = "optw opswtw",
    .parameters = {parameters, sizeof(Settings), presets},
    .load = load,
    .unload = network_destroy,
    .search = search,
    .train = train,
    .training_parameters = {training_parameters, sizeof(TrainingSettings), training_presets},
};
