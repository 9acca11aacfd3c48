#include "solvers/nn/tape.h"

#include "solvers/nn/model.h"
#include "solvers/nn/simd.h"

#include <stdlib.h>
#include <string.h>

bool tape_open(Tape *tape, const Model *model, uint64_t seed, Error *error) {
    *tape = (Tape){.training = true, .rng = pcg32_seeded(seed, 0)};
    tape->gradients = allocate(model->size, sizeof(float), error);
    return tape->gradients != NULL;
}

void tape_clear(Tape *tape) {
    tensor_arena_clear(&tape->arena);
    memset(tape->spare_gradients, 0, sizeof tape->spare_gradients);
    tape->last = NULL;
    tape->scratch_size = 0;
    tape->failed = false;
}

void tape_free(Tape *tape) {
    tensor_arena_free(&tape->arena);
    free(tape->gradients);
    *tape = (Tape){0};
}

bool tape_check(const Tape *tape, Error *error) {
    return !tape->failed || fail(error, ERROR_UNAVAILABLE, "out of memory for the network");
}

void *tape_take(Tape *tape, size_t count, size_t size) {
    void *memory = tape->failed ? NULL : tensor_arena_take(&tape->arena, count * size);
    tape->failed = !memory;
    return memory;
}

void *tape_save(Tape *tape, const void *data, size_t size) {
    void *copy = tape_take(tape, 1, size);
    return copy && size ? memcpy(copy, data, size) : copy;
}

void tape_reserve_scratch(Tape *tape, size_t size) {
    if (size > tape->scratch_size) {
        tape->scratch_size = 2 * size;
        tape->scratch = tape_take(tape, 1, tape->scratch_size);
    }
}

static bool wants_gradient(const Tensor *tensor) {
    return tensor && tensor->kind != TENSOR_CONSTANT;
}

Tensor *tape_result(Tape *tape, int rows, int columns, Origin origin) {
    Tensor *result = tape_take(tape, 1, sizeof *result);
    float *values = tape_take(tape, (size_t)rows * (size_t)columns, sizeof(float));
    if (!result || !values) {
        return &tape->empty;
    }
    *result = (Tensor){.rows = rows, .columns = columns, .values = values, .origin = origin};
    for (int i = 0; tape->gradients && i < TENSOR_MAX_INPUTS; i++) {
        if (wants_gradient(origin.inputs[i])) {
            result->kind = TENSOR_RECORDED;
            result->previous = tape->last;
            tape->last = result;
            break;
        }
    }
    return result;
}

// A gradient lives from its tensor's last use back to its making, so a few buffers, in sizes that
// are powers of two, serve the whole tape and stay in the cache.
static int size_class(const Tensor *tensor) {
    return 64 - __builtin_clzll(tensor_size(tensor) | 15);
}

static float *gradient_of(Tape *tape, Tensor *tensor) {
    if (tensor->kind == TENSOR_PARAMETER) {
        return tape->gradients + tensor->offset;
    }
    if (!tensor->gradient) {
        void **spare = &tape->spare_gradients[size_class(tensor)];
        void *buffer = *spare;
        if (buffer) {
            memcpy(spare, buffer, sizeof *spare);
        } else {
            buffer = tape_take(tape, (size_t)1 << size_class(tensor), sizeof(float));
        }
        tensor->gradient = buffer ? memset(buffer, 0, tensor_size(tensor) * sizeof(float)) : NULL;
    }
    return tensor->gradient;
}

static void release_gradient(Tape *tape, Tensor *tensor) {
    void **spare = &tape->spare_gradients[size_class(tensor)];
    memcpy(tensor->gradient, spare, sizeof *spare);
    *spare = tensor->gradient;
    tensor->gradient = NULL;
}

static void propagate(Tape *tape, Tensor *tensor) {
    float *into[TENSOR_MAX_INPUTS];
    for (int i = 0; i < TENSOR_MAX_INPUTS; i++) {
        Tensor *input = tensor->origin.inputs[i];
        into[i] = wants_gradient(input) ? gradient_of(tape, input) : NULL;
    }
    if (!tape->failed) {
        tensor->origin.backward(tape, tensor, into);
        release_gradient(tape, tensor);
    }
}

bool tape_backward(Tape *tape, Tensor *loss, Error *error) {
    float *seed = wants_gradient(loss) ? gradient_of(tape, loss) : NULL;
    for (size_t i = 0; seed && i < tensor_size(loss); i++) {
        seed[i] += 1;
    }
    unsigned mode = denormals_flush();
    for (Tensor *tensor = tape->last; tensor && !tape->failed; tensor = tensor->previous) {
        if (tensor->gradient) {
            propagate(tape, tensor);
        }
    }
    denormals_restore(mode);
    return tape_check(tape, error);
}
