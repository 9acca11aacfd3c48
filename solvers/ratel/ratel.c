// Team Ratel's entry in Track 2 (Zhang et al., section 4.2.2): a recurrent pointer network, trained
// by REINFORCE and played greedily.
#include "solvers/learning/track2.h"
#include "solvers/ratel/features.h"
#include "solvers/solver.h"

typedef struct {
    const char *weights;
} Settings;

static const Parameter parameters[] = {
    TEXT_PARAMETER(Settings, weights, "ratel.safetensors", "The trained network"),
    {0},
};

static const Parameter training_parameters[] = {
    WIDTH_PARAMETERS(32),
    TRANSFORMER_PARAMETERS(2, 4, 64),
    RECURRENCE_PARAMETERS,
    BATCH_PARAMETERS(4000, 4, 8),
    SIZE_PARAMETERS(15, 200, 1),
    OPTIMISER_PARAMETERS(2e-3, 2e-5, 0.01, 0.02),
    CREDIT_PARAMETERS(BASELINE_BY_PLACE, true),
    {0},
};

static const Preset training_presets[] = {
    {"paper",
     "width=256 layers=3 heads=8 hidden=512 dropout=0.1 updates=15000 batches=6 instances=1 "
     "episodes=32 least_nodes=10 most_nodes=209 growth=0 rate=1e-4 final_rate=1e-5 clip=2 "
     "entropy=0.01 "
     "baseline=shared smooth=false",
     "The team's sizes and schedule"},
    {0},
};

static void *load(const void *settings, const Problem *problem, Error *error) {
    (void)problem;
    return network_load(&ratel_kind, ((const Settings *)settings)->weights, error);
}

static bool train(const Training *training, Error *error) {
    Syllabus syllabus = {&ratel_kind, training_parameters, .decoupled_decay = true,
                         .teach = track2_teach};
    return train_network(training, &syllabus, error);
}

const Solver ratel_solver = {
    .name = "ratel",
    .summary = "Recurrent pointer network with look-ahead attention (second in Track 2)",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), NULL},
    .load = load,
    .unload = network_destroy,
    .policy = &greedy_policy,
    .train = train,
    .training_parameters = {training_parameters, sizeof(TrainingSettings), training_presets},
};
