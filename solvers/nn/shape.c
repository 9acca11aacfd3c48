// Operations that only move values.
#include "solvers/nn/ops.h"
#include "solvers/nn/simd.h"

KERNEL static void gather_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const int *rows = result->origin.saved;
    size_t width = result->columns;
    for (int i = 0; i < result->rows; i++) {
        floats_add(into[0] + (rows ? rows[i] : 0) * width, 1, result->gradient + i * width, width);
    }
}

KERNEL Tensor *nn_gather(Tape *tape, Tensor *x, const int *rows, int count) {
    Tensor *result = tape_result(tape, count, x->columns, (Origin){gather_backward, {x}, rows});
    for (int i = 0; i < result->rows; i++) {
        floats_copy(tensor_row(result, i), tensor_row(x, rows ? rows[i] : 0), x->columns);
    }
    return result;
}

KERNEL static void join_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const float *gradient = result->gradient;
    for (int i = 0; i < result->rows; i++) {
        for (int side = 0; side < 2; side++) {
            size_t width = result->origin.inputs[side]->columns;
            if (into[side]) {
                floats_add(into[side] + i * width, 1, gradient, width);
            }
            gradient += width;
        }
    }
}

KERNEL Tensor *nn_join(Tape *tape, Tensor *a, Tensor *b) {
    Origin origin = {join_backward, {a, b}, NULL};
    Tensor *result = tape_result(tape, a->rows, a->columns + b->columns, origin);
    for (int i = 0; i < result->rows; i++) {
        floats_copy(tensor_row(result, i), tensor_row(a, i), a->columns);
        floats_copy(tensor_row(result, i) + a->columns, tensor_row(b, i), b->columns);
    }
    return result;
}

KERNEL static void stack_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const float *gradient = result->gradient;
    for (int side = 0; side < 2; side++) {
        size_t size = tensor_size(result->origin.inputs[side]);
        if (into[side]) {
            floats_add(into[side], 1, gradient, size);
        }
        gradient += size;
    }
}

Tensor *nn_stack(Tape *tape, Tensor *a, Tensor *b) {
    Origin origin = {stack_backward, {a, b}, NULL};
    Tensor *result = tape_result(tape, a->rows + b->rows, a->columns, origin);
    if (!tape->failed) {
        memcpy(result->values, a->values, tensor_size(a) * sizeof(float));
        memcpy(tensor_row(result, a->rows), b->values, tensor_size(b) * sizeof(float));
    }
    return result;
}

KERNEL static void columns_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    int first = *(const int *)result->origin.saved;
    size_t stride = result->origin.inputs[0]->columns;
    size_t width = result->columns;
    for (int i = 0; i < result->rows; i++) {
        floats_add(into[0] + i * stride + first, 1, result->gradient + i * width, width);
    }
}

KERNEL Tensor *nn_columns(Tape *tape, Tensor *x, int first, int count) {
    Origin origin = {columns_backward, {x}, tape_save(tape, &first, sizeof first)};
    Tensor *result = tape_result(tape, x->rows, count, origin);
    for (int i = 0; i < result->rows; i++) {
        floats_copy(tensor_row(result, i), tensor_row(x, i) + first, count);
    }
    return result;
}
