#include "solvers/nn/layers.h"
#include "solvers/nn/simd.h"

#include <cblas.h>
#include <math.h>

enum {
    // Up to this many multiplications, OpenBLAS has kernels that do not repack their operands. They
    // are twice as fast on our shapes, so tall products are cut into bands of rows.
    SMALL_PRODUCT = 1000000,
    LEAST_BAND = 32,
    MOST_BAND = 128,
    // Those kernels are slow on a transposed right operand. From here on, a copy is cheaper.
    ROWS_WORTH_TRANSPOSING = 48,
};

Linear linear_create_unbiased(Model *model, const char *name, int inputs, int outputs) {
    float spread = sqrtf(6.0F / (float)(inputs + outputs));
    return (Linear){.weight = model_parameter(model, name, "weight", inputs, outputs, 0, spread)};
}

Linear linear_create(Model *model, const char *name, int inputs, int outputs) {
    Linear layer = linear_create_unbiased(model, name, inputs, outputs);
    layer.bias = model_parameter(model, name, "bias", 1, outputs, 0, 0);
    return layer;
}

// The number of rows in the band that starts `left` rows before the end.
static int band_rows(const Tensor *weight, int left) {
    int rows = (int)(SMALL_PRODUCT / tensor_size(weight));
    if (rows < LEAST_BAND) {
        return left;
    }
    rows = rows < MOST_BAND ? rows : MOST_BAND;
    return rows < left ? rows : left;
}

static const float *transposed(const Tape *tape, const Tensor *weight) {
    float *copy = tape->scratch;
    cblas_somatcopy(CblasRowMajor, CblasTrans, weight->rows, weight->columns, 1, weight->values,
                    weight->columns, copy, weight->rows);
    return copy;
}

KERNEL static void linear_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    const Tensor *x = result->origin.inputs[0];
    const Tensor *weight = result->origin.inputs[1];
    int inputs = weight->rows;
    int outputs = weight->columns;
    bool copied = into[0] && x->rows >= ROWS_WORTH_TRANSPOSING;
    const float *back = copied ? transposed(tape, weight) : weight->values;
    for (int first = 0, rows; first < x->rows; first += rows) {
        rows = band_rows(weight, x->rows - first);
        const float *gradient = result->gradient + (size_t)first * outputs;
        if (into[0]) {
            cblas_sgemm(CblasRowMajor, CblasNoTrans, copied ? CblasNoTrans : CblasTrans, rows,
                        inputs, outputs, 1, gradient, outputs, back, copied ? inputs : outputs, 1,
                        into[0] + (size_t)first * inputs, inputs);
        }
        if (into[1]) {
            cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, inputs, outputs, rows, 1,
                        tensor_row(x, first), inputs, gradient, outputs, 1, into[1], outputs);
        }
        for (int i = 0; into[2] && i < rows; i++) {
            floats_add(into[2], 1, gradient + (size_t)i * outputs, outputs);
        }
    }
}

KERNEL static void linear_relu_backward(const Tape *tape, const Tensor *result,
                                        float *const into[]) {
    for (size_t i = 0; i < tensor_size(result); i++) {
        result->gradient[i] *= result->values[i] > 0 ? 1.0F : 0.0F;
    }
    linear_backward(tape, result, into);
}

KERNEL static Tensor *linear(Tape *tape, const Linear *layer, Tensor *x, bool rectified) {
    int inputs = layer->weight->rows;
    int outputs = layer->weight->columns;
    tape_reserve_scratch(tape, tensor_size(layer->weight) * sizeof(float));
    Backward *backward = rectified ? linear_relu_backward : linear_backward;
    Origin origin = {backward, {x, layer->weight, layer->bias}, NULL};
    Tensor *result = tape_result(tape, x->rows, outputs, origin);
    for (int first = 0, rows; first < result->rows; first += rows) {
        rows = band_rows(layer->weight, x->rows - first);
        float *band = tensor_row(result, first);
        cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, outputs, inputs, 1,
                    tensor_row(x, first), inputs, layer->weight->values, outputs, 0, band, outputs);
        for (int i = 0; layer->bias && i < rows; i++) {
            floats_add(band + (size_t)i * outputs, 1, layer->bias->values, outputs);
        }
        for (size_t i = 0; rectified && i < (size_t)rows * outputs; i++) {
            band[i] = band[i] > 0 ? band[i] : 0;
        }
    }
    return result;
}

Tensor *nn_linear(Tape *tape, const Linear *layer, Tensor *x) {
    return linear(tape, layer, x, false);
}

Tensor *nn_linear_relu(Tape *tape, const Linear *layer, Tensor *x) {
    return linear(tape, layer, x, true);
}
