#include "solvers/nn/adam.h"

#include "solvers/nn/simd.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

static const float mean_decay = 0.9F;
static const float square_decay = 0.999F;
static const float epsilon = 1e-8F;

bool adam_open(Adam *adam, const Model *model, double rate, Error *error) {
    *adam = (Adam){.rate = rate, .moments = allocate(2 * model->size, sizeof(float), error)};
    return adam->moments != NULL;
}

KERNEL static void update(const Adam *adam, Tensor *parameter, const float *gradients,
                          float clipped, float *restrict means, float *restrict squares) {
    float rate = (float)adam->rate / (1 - powf(mean_decay, (float)adam->steps));
    float square_correction = 1 / (1 - powf(square_decay, (float)adam->steps));
    float penalty = adam->decoupled ? 0 : (float)adam->weight_decay;
    float shrink = adam->decoupled ? (float)(1 - adam->rate * adam->weight_decay) : 1;
    float *values = parameter->values;
    for (size_t i = 0; i < tensor_size(parameter); i++) {
        float gradient = clipped * gradients[i] + penalty * values[i];
        means[i] += (1 - mean_decay) * (gradient - means[i]);
        squares[i] += (1 - square_decay) * (gradient * gradient - squares[i]);
        float step = rate * means[i] / (sqrtf(squares[i] * square_correction) + epsilon);
        values[i] = shrink * values[i] - step;
    }
}

double adam_step(Adam *adam, Model *model, float *gradients) {
    unsigned mode = denormals_flush();
    double norm = sqrt(cblas_dsdot((int)model->size, gradients, 1, gradients, 1));
    if (isfinite(norm)) {
        float clipped = adam->clip > 0 && norm > adam->clip ? (float)(adam->clip / norm) : 1;
        adam->steps++;
        for (ModelEntry *entry = model->first; entry; entry = entry->next) {
            size_t at = entry->tensor.offset;
            if (entry->tensor.kind == TENSOR_PARAMETER) {
                update(adam, &entry->tensor, gradients + at, clipped, adam->moments + at,
                       adam->moments + model->size + at);
            }
        }
    }
    memset(gradients, 0, model->size * sizeof(float));
    denormals_restore(mode);
    return norm;
}

void adam_free(Adam *adam) {
    free(adam->moments);
    *adam = (Adam){0};
}
