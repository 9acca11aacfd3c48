// A network's parameters, by name.
#pragma once

#include "solvers/nn/tape.h"

enum {
    MODEL_NAME_SIZE = 64,
};

typedef struct ModelEntry ModelEntry;

struct ModelEntry {
    char name[MODEL_NAME_SIZE];
    Tensor tensor;
    ModelEntry *next;
};

struct Model {
    ModelEntry *first;
    ModelEntry *last;
    size_t size; // the number of values that are learned
    Pcg32 rng;   // for their first values
    TensorArena arena;
    bool failed;
};

// An empty model. Add its layers, then call model_check once before using any of them.
Model model_create(uint64_t seed);

// A parameter called "LAYER.PART", uniform on [centre - spread, centre + spread].
Tensor *model_parameter(Model *model, const char *layer, const char *part, int rows, int columns,
                        float centre, float spread);

// A row that is saved with the parameters, but gets no gradient.
Tensor *model_statistic(Model *model, const char *layer, const char *part, int columns,
                        float value);

MUST_USE bool model_check(const Model *model, Error *error);

// Turns the parameters into constants, which no tape records.
void model_freeze(Model *model);

// Copies the values of a model that has the same layers.
void model_copy(Model *into, const Model *from);

void model_free(Model *model);
