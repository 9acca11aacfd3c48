// The parameters of `tourney train`. Each solver lists those that apply to it, with its defaults.
#pragma once

#include "solvers/framework/parameters.h"
#include "solvers/learning/reinforce.h"

typedef struct {
    const char *start;
    int width;
    int layers;
    int heads;
    int hidden;
    bool recursion;
    bool look_ahead;
    bool extra_inputs;
    double dropout;

    int updates;
    int batches;
    int instances;
    int episodes;
    int symmetries;
    int least_nodes;
    int most_nodes;
    double growth;
    const char *regions;

    double rate;
    double final_rate;
    double weight_decay;
    double clip;
    double entropy;
    Baseline baseline;
    double horizon;
    bool smooth;

    int reports;
    int validation;
} TrainingSettings;

static inline Shape shape_of(const TrainingSettings *settings) {
    return (Shape){.width = settings->width,
                   .layers = settings->layers,
                   .heads = settings->heads,
                   .hidden = settings->hidden,
                   .recursion = settings->recursion,
                   .look_ahead = settings->look_ahead,
                   .extra_inputs = settings->extra_inputs};
}

#define TRAINING_INT(...) INT_PARAMETER(TrainingSettings, __VA_ARGS__)
#define TRAINING_REAL(...) REAL_PARAMETER(TrainingSettings, __VA_ARGS__)
#define TRAINING_BOOL(...) BOOL_PARAMETER(TrainingSettings, __VA_ARGS__)

#define WIDTH_PARAMETERS(value)                                                                \
    TEXT_PARAMETER(TrainingSettings, start, "", "Weights to go on from, which set the sizes"), \
        TRAINING_INT(width, value, 16, 1024, "Width of the embeddings, a multiple of 16")

#define TRANSFORMER_PARAMETERS(layer_count, head_count, hidden_width)                          \
    TRAINING_INT(layers, layer_count, 1, 16, "Layers of the encoder"),                         \
        TRAINING_INT(heads, head_count, 1, 128, "Attention heads, each a multiple of 8 wide"), \
        TRAINING_INT(hidden, hidden_width, 1, 4096, "Width inside a feed-forward block")

#define RECURRENCE_PARAMETERS                                                          \
    TRAINING_BOOL(recursion, true, "Take attention's keys from the leg before"),       \
        TRAINING_BOOL(look_ahead, true, "Attend only to the nodes that could follow"), \
        TRAINING_REAL(dropout, 0, 0, 0.9, "Share of each block's outputs to drop")

#define BATCH_PARAMETERS(update_count, instance_count, episode_count)                    \
    TRAINING_INT(updates, update_count, 0, 1e9, "Gradient steps"),                       \
        TRAINING_INT(batches, 2, 1, 64, "Batches in an update; threads share them out"), \
        TRAINING_INT(instances, instance_count, 1, 1024, "Instances in a batch"),        \
        TRAINING_INT(episodes, episode_count, 1, 1024, "Episodes on each instance"),     \
        TRAINING_INT(reports, 25, 1, 1000, "Validations and checkpoints in the run"),    \
        TRAINING_INT(validation, 50, 1, 1000, "Held-out instances of each of four kinds")

#define SIZE_PARAMETERS(least, most, growing_share)                               \
    TRAINING_INT(least_nodes, least, 5, 1000, "Nodes of the smallest instances"), \
        TRAINING_INT(most_nodes, most, 5, 1000, "Nodes of the largest"),          \
        TRAINING_REAL(growth, growing_share, 0, 1, "Share of the run in which the largest grow")

#define OPTIMISER_PARAMETERS(first_rate, last_rate, decay, entropy_weight)             \
    TRAINING_REAL(rate, first_rate, 0, 1, "Learning rate at the start of its cosine"), \
        TRAINING_REAL(final_rate, last_rate, 0, 1, "Learning rate at the end"),        \
        TRAINING_REAL(weight_decay, decay, 0, 1, "Weight decay"),                      \
        TRAINING_REAL(clip, 1, 0, 1e9, "Greatest norm of the gradient, or 0 for any"), \
        TRAINING_REAL(entropy, entropy_weight, -10, 10, "Entropy bonus; it falls with the rate")

#define CREDIT_PARAMETERS(kind, smoothed)                                                    \
    CHOICE_PARAMETER(TrainingSettings, baseline, kind, baseline_names,                       \
                     "What an episode must beat"),                                           \
        TRAINING_REAL(horizon, 150, 0, 1e9, "Time ahead that a move answers for, by place"), \
        TRAINING_BOOL(smooth, smoothed, "Reward each leg with its mean over the noise")
