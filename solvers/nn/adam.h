// Adam (Kingma and Ba) and AdamW (Loshchilov and Hutter), with clipping of the gradient's norm.
#pragma once

#include "solvers/nn/model.h"

typedef struct {
    double rate;
    double weight_decay;
    bool decoupled; // AdamW: the decay shrinks the weights instead of joining the gradient
    double clip;    // the greatest norm of the gradient, or 0

    int64_t steps;
    float *moments; // Model.size running means of the gradient, then as many of its square
} Adam;

// Plain Adam. Set the other options afterwards, and change the rate at any time.
MUST_USE bool adam_open(Adam *adam, const Model *model, double rate, Error *error);

// Updates the model, zeroes the gradients, and returns their norm before clipping. If that is not
// finite, the model stays as it is.
double adam_step(Adam *adam, Model *model, float *gradients);

void adam_free(Adam *adam);
