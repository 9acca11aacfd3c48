#include "solvers/nn/ops.h"
#include "solvers/nn/simd.h"

// A result's memory is padded to whole vectors, but a parameter's or a gradient's need not be.
KERNEL_PART Floats load_padded(const float *values, size_t available) {
    if (available >= LANES) {
        return *(const Floats *)values;
    }
    float padded[LANES] = {0};
    memcpy(padded, values, available * sizeof(float));
    return *(const Floats *)padded;
}

static Tensor *same_shape(Tape *tape, Origin origin) {
    return tape_result(tape, origin.inputs[0]->rows, origin.inputs[0]->columns, origin);
}

Tensor *nn_input(Tape *tape, int rows, int columns, const float *values) {
    Tensor *result = tape_result(tape, rows, columns, (Origin){0});
    if (!tape->failed && values) {
        memcpy(result->values, values, tensor_size(result) * sizeof(float));
    } else if (!tape->failed) {
        memset(result->values, 0, tensor_size(result) * sizeof(float));
    }
    return result;
}

KERNEL static void combine_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const float *factors = result->origin.saved;
    for (int i = 0; i < 2; i++) {
        if (into[i]) {
            floats_add(into[i], factors[i], result->gradient, tensor_size(result));
        }
    }
}

// of_a * a + of_b * b
KERNEL static Tensor *combine(Tape *tape, float of_a, Tensor *a, float of_b, Tensor *b) {
    const float *factors = tape_save(tape, (float[]){of_a, of_b}, 2 * sizeof(float));
    Tensor *result = same_shape(tape, (Origin){combine_backward, {a, b}, factors});
    for (size_t i = 0; i < tensor_size(result); i++) {
        result->values[i] = of_a * a->values[i] + of_b * b->values[i];
    }
    return result;
}

Tensor *nn_add(Tape *tape, Tensor *a, Tensor *b) {
    return combine(tape, 1, a, 1, b);
}

Tensor *nn_subtract(Tape *tape, Tensor *a, Tensor *b) {
    return combine(tape, 1, a, -1, b);
}

Tensor *nn_scale(Tape *tape, Tensor *x, float factor) {
    return combine(tape, factor, x, 0, x);
}

KERNEL static void multiply_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    for (int side = 0; side < 2; side++) {
        const float *other = result->origin.inputs[1 - side]->values;
        for (size_t i = 0; into[side] && i < tensor_size(result); i++) {
            into[side][i] += result->gradient[i] * other[i];
        }
    }
}

KERNEL Tensor *nn_multiply(Tape *tape, Tensor *a, Tensor *b) {
    Tensor *result = same_shape(tape, (Origin){multiply_backward, {a, b}, NULL});
    for (size_t i = 0; i < tensor_size(result); i++) {
        result->values[i] = a->values[i] * b->values[i];
    }
    return result;
}

typedef enum {
    RELU,
    TANH,
    SIGMOID,
    EXP,
} Function;

// Each derivative follows from the function's value.
KERNEL_PART float derivative(Function function, float y) {
    switch (function) {
    case RELU:
        return y > 0 ? 1.0F : 0.0F;
    case TANH:
        return 1 - y * y;
    case SIGMOID:
        return y * (1 - y);
    default:
        return y;
    }
}

KERNEL_PART Floats value(Function function, Floats x) {
    switch (function) {
    case RELU:
        return lanes_max(x, (Floats){0});
    case TANH:
        return lanes_tanh(x);
    case SIGMOID:
        return lanes_sigmoid(x);
    default:
        return lanes_exp(-lanes_max(-x, (Floats){0} - 88.0F));
    }
}

KERNEL_PART void chain(Function function, const Tensor *result, float *into) {
    for (size_t i = 0; i < tensor_size(result); i++) {
        into[i] += result->gradient[i] * derivative(function, result->values[i]);
    }
}

// One call a function, so that each gets a loop of its own.
KERNEL static void apply_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    switch (*(const Function *)result->origin.saved) {
    case RELU:
        chain(RELU, result, into[0]);
        break;
    case TANH:
        chain(TANH, result, into[0]);
        break;
    case SIGMOID:
        chain(SIGMOID, result, into[0]);
        break;
    case EXP:
        chain(EXP, result, into[0]);
        break;
    }
}

KERNEL static Tensor *apply(Tape *tape, Function function, Tensor *x) {
    const Function *saved = tape_save(tape, &function, sizeof function);
    Tensor *result = same_shape(tape, (Origin){apply_backward, {x}, saved});
    size_t size = tensor_size(result);
    for (size_t i = 0; i < size; i += LANES) {
        *(Floats *)(result->values + i) = value(function, load_padded(x->values + i, size - i));
    }
    return result;
}

Tensor *nn_relu(Tape *tape, Tensor *x) {
    return apply(tape, RELU, x);
}

Tensor *nn_tanh(Tape *tape, Tensor *x) {
    return apply(tape, TANH, x);
}

Tensor *nn_sigmoid(Tape *tape, Tensor *x) {
    return apply(tape, SIGMOID, x);
}

Tensor *nn_exp(Tape *tape, Tensor *x) {
    return apply(tape, EXP, x);
}

Tensor *nn_dropout(Tape *tape, Tensor *x, float rate) {
    if (!tape->training || rate <= 0) {
        return x;
    }
    Tensor *kept = tape_result(tape, x->rows, x->columns, (Origin){0});
    uint32_t threshold = (uint32_t)((double)rate * UINT32_MAX);
    for (size_t i = 0; i < tensor_size(kept); i++) {
        kept->values[i] = pcg32_next(&tape->rng) < threshold ? 0 : 1 / (1 - rate);
    }
    return nn_multiply(tape, x, kept);
}

KERNEL static void sum_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    float gradient = result->gradient[0];
    for (size_t i = 0; i < tensor_size(result->origin.inputs[0]); i++) {
        into[0][i] += gradient;
    }
}

KERNEL Tensor *nn_sum(Tape *tape, Tensor *x) {
    Tensor *result = tape_result(tape, 1, 1, (Origin){sum_backward, {x}, NULL});
    if (!tape->failed) {
        Floats sums = {0};
        for (size_t i = 0; i < tensor_size(x); i += LANES) {
            sums += load_padded(x->values + i, tensor_size(x) - i);
        }
        result->values[0] = lanes_sum(sums);
    }
    return result;
}

Tensor *nn_squared_error(Tape *tape, Tensor *a, Tensor *b) {
    Tensor *difference = nn_subtract(tape, a, b);
    return nn_sum(tape, nn_multiply(tape, difference, difference));
}
