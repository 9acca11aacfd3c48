// Operations on runs of rows.
#include "solvers/nn/ops.h"
#include "solvers/nn/simd.h"

#include <math.h>

static Origin with_segments(Tape *tape, Origin origin, Segments segments) {
    origin.saved = tape_save(tape, &segments, sizeof segments);
    return origin;
}

// Leaves e^x in the scratch memory. Both are padded to whole vectors.
KERNEL_PART const float *exponentials(const Tape *tape, const Tensor *x) {
    float *powers = tape->scratch;
    for (int i = 0; i < x->rows; i += LANES) {
        *(Floats *)(powers + i) = lanes_exp(*(const Floats *)(x->values + i));
    }
    return powers;
}

KERNEL static void log_softmax_backward(const Tape *tape, const Tensor *result,
                                        float *const into[]) {
    const Segments *segments = result->origin.saved;
    const float *probabilities = exponentials(tape, result);
    for (int s = 0; s < segments->count; s++) {
        float total = 0;
        for (int i = segments->starts[s]; i < segments->starts[s + 1]; i++) {
            total += result->gradient[i];
        }
        for (int i = segments->starts[s]; i < segments->starts[s + 1]; i++) {
            into[0][i] += result->gradient[i] - total * probabilities[i];
        }
    }
}

KERNEL Tensor *nn_log_softmax(Tape *tape, Tensor *logits, Segments segments) {
    tape_reserve_scratch(tape, (logits->rows + LANES) * sizeof(float));
    Origin origin = with_segments(tape, (Origin){log_softmax_backward, {logits}, NULL}, segments);
    Tensor *result = tape_result(tape, logits->rows, 1, origin);
    if (tape->failed) {
        return result;
    }
    float *values = result->values;
    memset(values + result->rows, 0, (-result->rows & (LANES - 1)) * sizeof(float));
    for (int s = 0; s < segments.count; s++) {
        float most = -INFINITY;
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            most = logits->values[i] > most ? logits->values[i] : most;
        }
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            values[i] = logits->values[i] - most;
        }
    }
    const float *powers = exponentials(tape, result);
    for (int s = 0; s < segments.count; s++) {
        float total = 0;
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            total += powers[i];
        }
        float shift = logf(total);
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            values[i] -= shift;
        }
    }
    return result;
}

KERNEL_PART float pool_weight(const Tensor *weights, const Segments *segments, int s, int row) {
    return weights ? weights->values[row]
                   : 1.0F / (float)(segments->starts[s + 1] - segments->starts[s]);
}

KERNEL static void pool_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const Segments *segments = result->origin.saved;
    const Tensor *x = result->origin.inputs[0];
    size_t width = x->columns;
    for (int s = 0; s < segments->count; s++) {
        const float *gradient = result->gradient + s * width;
        for (int i = segments->starts[s]; i < segments->starts[s + 1]; i++) {
            if (into[0]) {
                float weight = pool_weight(result->origin.inputs[1], segments, s, i);
                floats_add(into[0] + i * width, weight, gradient, width);
            }
            if (into[1]) {
                into[1][i] += floats_dot(gradient, tensor_row(x, i), x->columns);
            }
        }
    }
}

KERNEL Tensor *nn_pool(Tape *tape, Tensor *x, Tensor *weights, Segments segments) {
    Origin origin = with_segments(tape, (Origin){pool_backward, {x, weights}, NULL}, segments);
    Tensor *result = tape_result(tape, segments.count, x->columns, origin);
    for (int s = 0; s < result->rows; s++) {
        memset(tensor_row(result, s), 0, x->columns * sizeof(float));
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            float weight = pool_weight(weights, &segments, s, i);
            floats_add(tensor_row(result, s), weight, tensor_row(x, i), x->columns);
        }
    }
    return result;
}

KERNEL static void spread_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const Segments *segments = result->origin.saved;
    size_t width = result->columns;
    if (into[0]) {
        floats_add(into[0], 1, result->gradient, tensor_size(result));
    }
    for (int s = 0; into[1] && s < segments->count; s++) {
        for (int i = segments->starts[s]; i < segments->starts[s + 1]; i++) {
            floats_add(into[1] + s * width, 1, result->gradient + i * width, width);
        }
    }
}

KERNEL Tensor *nn_spread(Tape *tape, Tensor *x, Tensor *addends, Segments segments) {
    Origin origin = with_segments(tape, (Origin){spread_backward, {x, addends}, NULL}, segments);
    Tensor *result = tape_result(tape, x->rows, x->columns, origin);
    for (int s = 0; !tape->failed && s < segments.count; s++) {
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            floats_copy(tensor_row(result, i), tensor_row(x, i), x->columns);
            floats_add(tensor_row(result, i), 1, tensor_row(addends, s), x->columns);
        }
    }
    return result;
}
