#include "solvers/nn/layers.h"
#include "solvers/nn/simd.h"

#include <math.h>

static const float epsilon = 1e-5F;

// Of one row, kept for the backward pass.
typedef struct {
    float mean;
    float scale; // 1 / deviation
} Moments;

LayerNorm layer_norm_create(Model *model, const char *name, int width) {
    Tensor *gain = model_parameter(model, name, "gain", 1, width, 1, 0);
    return (LayerNorm){gain, model_parameter(model, name, "bias", 1, width, 0, 0)};
}

KERNEL_PART Floats *vectors(float *values, int row, int width) {
    return (Floats *)(values + (size_t)row * width);
}

KERNEL static void layer_norm_backward(const Tape *tape, const Tensor *result,
                                       float *const into[]) {
    const Moments *moments = result->origin.saved;
    int width = result->columns;
    const Floats *gain = vectors(result->origin.inputs[2]->values, 0, width);
    Floats *normal = tape->scratch;
    for (int row = 0; row < result->rows; row++) {
        const Floats *x = vectors(result->origin.inputs[0]->values, row, width);
        const Floats *residual = vectors(result->origin.inputs[1]->values, row, width);
        const Floats *gradient = vectors(result->gradient, row, width);
        Floats sums = {0};
        Floats products = {0};
        for (int v = 0; v < width / LANES; v++) {
            normal[v] = (x[v] + residual[v] - moments[row].mean) * moments[row].scale;
            sums += gradient[v] * gain[v];
            products += gradient[v] * gain[v] * normal[v];
            if (into[2]) {
                vectors(into[2], 0, width)[v] += gradient[v] * normal[v];
                vectors(into[3], 0, width)[v] += gradient[v];
            }
        }
        float mean = lanes_sum(sums) / (float)width;
        float slope = lanes_sum(products) / (float)width;
        for (int v = 0; v < width / LANES; v++) {
            Floats change = (gradient[v] * gain[v] - mean - slope * normal[v]) * moments[row].scale;
            for (int side = 0; side < 2; side++) {
                if (into[side]) {
                    vectors(into[side], row, width)[v] += change;
                }
            }
        }
    }
}

// Two passes over the rows, because one would wait for each row's square root.
KERNEL Tensor *nn_layer_norm(Tape *tape, const LayerNorm *layer, Tensor *x, Tensor *residual) {
    int width = x->columns;
    tape_reserve_scratch(tape, width * sizeof(float));
    Moments *moments = tape_take(tape, x->rows, sizeof *moments);
    Origin origin = {layer_norm_backward, {x, residual, layer->gain, layer->bias}, moments};
    Tensor *result = tape_result(tape, x->rows, width, origin);
    for (int row = 0; row < result->rows; row++) {
        Floats *out = vectors(result->values, row, width);
        Floats sums = {0};
        Floats squares = {0};
        for (int v = 0; v < width / LANES; v++) {
            out[v] = vectors(x->values, row, width)[v] + vectors(residual->values, row, width)[v];
            sums += out[v];
            squares += out[v] * out[v];
        }
        float mean = lanes_sum(sums) / (float)width;
        float variance = fabsf(lanes_sum(squares) / (float)width - mean * mean);
        moments[row] = (Moments){mean, 1 / sqrtf(variance + epsilon)};
    }
    const Floats *gain = vectors(layer->gain->values, 0, width);
    const Floats *bias = vectors(layer->bias->values, 0, width);
    for (int row = 0; row < result->rows; row++) {
        Floats *out = vectors(result->values, row, width);
        for (int v = 0; v < width / LANES; v++) {
            out[v] = (out[v] - moments[row].mean) * moments[row].scale * gain[v] + bias[v];
        }
    }
    return result;
}
