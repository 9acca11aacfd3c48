#include "solvers/nn/layers.h"
#include "solvers/nn/simd.h"

#include <math.h>

static const float epsilon = 1e-5F;
static const float momentum = 0.02F; // the weight of one batch in the running averages

// Of each column, kept for the backward pass.
typedef struct {
    float *mean;
    float *scale; // 1 / deviation
    bool of_batch;
} Moments;

BatchNorm batch_norm_create(Model *model, const char *name, int width) {
    BatchNorm layer;
    layer.gain = model_parameter(model, name, "gain", 1, width, 1, 0);
    layer.bias = model_parameter(model, name, "bias", 1, width, 0, 0);
    layer.mean = model_statistic(model, name, "mean", width, 0);
    layer.variance = model_statistic(model, name, "variance", width, 1);
    return layer;
}

KERNEL static void batch_norm_backward(const Tape *tape, const Tensor *result,
                                       float *const into[]) {
    const Moments *moments = result->origin.saved;
    const Tensor *x = result->origin.inputs[0];
    const float *gain = result->origin.inputs[1]->values;
    size_t width = x->columns;
    float *restrict sums = memset(tape->scratch, 0, 2 * width * sizeof(float));
    float *restrict products = sums + width;
    for (int row = 0; row < x->rows; row++) {
        const float *gradient = result->gradient + row * width;
        for (size_t c = 0; c < width; c++) {
            float normal = (tensor_row(x, row)[c] - moments->mean[c]) * moments->scale[c];
            sums[c] += gradient[c];
            products[c] += gradient[c] * normal;
        }
    }
    if (into[1]) {
        floats_add(into[1], 1, products, width);
        floats_add(into[2], 1, sums, width);
    }
    float share = moments->of_batch ? 1.0F / (float)x->rows : 0;
    for (int row = 0; into[0] && row < x->rows; row++) {
        const float *gradient = result->gradient + row * width;
        float *restrict change = into[0] + row * width;
        for (size_t c = 0; c < width; c++) {
            float normal = (tensor_row(x, row)[c] - moments->mean[c]) * moments->scale[c];
            float through_moments = share * (sums[c] + normal * products[c]);
            change[c] += (gradient[c] - through_moments) * gain[c] * moments->scale[c];
        }
    }
}

KERNEL_PART void measure(const Tensor *x, float *restrict mean, float *restrict variance) {
    float share = 1.0F / (float)x->rows;
    memset(mean, 0, x->columns * sizeof(float));
    memset(variance, 0, x->columns * sizeof(float));
    for (int row = 0; row < x->rows; row++) {
        floats_add(mean, share, tensor_row(x, row), x->columns);
    }
    for (int row = 0; row < x->rows; row++) {
        for (int c = 0; c < x->columns; c++) {
            float deviation = tensor_row(x, row)[c] - mean[c];
            variance[c] += share * deviation * deviation;
        }
    }
}

KERNEL Tensor *nn_batch_norm(Tape *tape, const BatchNorm *layer, Tensor *x) {
    int width = x->columns;
    tape_reserve_scratch(tape, 2 * width * sizeof(float));
    float *mean = tape_take(tape, width, sizeof(float));
    float *scale = tape_take(tape, width, sizeof(float));
    const Moments *saved = tape_save(tape, &(Moments){mean, scale, tape->training}, sizeof *saved);
    Origin origin = {batch_norm_backward, {x, layer->gain, layer->bias}, saved};
    Tensor *result = tape_result(tape, x->rows, width, origin);
    if (tape->failed) {
        return result;
    }
    float *variance = tape->scratch;
    if (tape->training) {
        measure(x, mean, variance);
    } else {
        floats_copy(mean, layer->mean->values, width);
        floats_copy(variance, layer->variance->values, width);
    }
    for (int c = 0; c < width; c++) {
        scale[c] = 1 / sqrtf(variance[c] + epsilon);
        if (tape->keeps_statistics) {
            layer->mean->values[c] += momentum * (mean[c] - layer->mean->values[c]);
            layer->variance->values[c] += momentum * (variance[c] - layer->variance->values[c]);
        }
    }
    for (int row = 0; row < x->rows; row++) {
        float *restrict out = tensor_row(result, row);
        for (int c = 0; c < width; c++) {
            float normal = (tensor_row(x, row)[c] - mean[c]) * scale[c];
            out[c] = normal * layer->gain->values[c] + layer->bias->values[c];
        }
    }
    return result;
}
