// The two blocks of a transformer's layer. The caller adds the residuals and the normalisation.
#pragma once

#include "solvers/nn/attention.h"
#include "solvers/nn/layers.h"

enum {
    TRANSFORMER_MAX_LAYERS = 16,
};

typedef struct {
    char text[MODEL_NAME_SIZE];
} PartName;

// "encoder.LAYER.PART"
PartName part_name(int layer, const char *part);

typedef struct {
    Linear query;
    Linear key;
    Linear value;
    Linear output;
    int heads;
} SelfAttention;

SelfAttention self_attention_create(Model *model, int layer, int width, int heads);

// Queries and values come from x, and keys from `key_source`, which is usually x too.
Tensor *nn_self_attention(Tape *tape, const SelfAttention *block, Tensor *x, Tensor *key_source,
                          const Groups *groups);

typedef struct {
    Linear widen;
    Linear narrow;
} FeedForward;

FeedForward feed_forward_create(Model *model, int layer, int width, int hidden);

Tensor *nn_feed_forward(Tape *tape, const FeedForward *block, Tensor *x);
