// Matrices of floats, and the tape that records operations on them for reverse-mode gradients.
//
//     tape_clear(&tape);
//     Tensor *hidden = nn_tanh(&tape, nn_linear(&tape, &layer, nn_input(&tape, n, 3, inputs)));
//     Tensor *loss = nn_squared_error(&tape, hidden, nn_input(&tape, n, 8, targets));
//     if (!tape_backward(&tape, loss, error)) ...
//     adam_step(&adam, &model, tape.gradients);
//
// A tape owns its tensors and the gradients of the model's parameters, so threads share a model and
// have a tape each. When memory runs out, every later operation gives an empty tensor: compute
// freely, and call tape_check before reading any values.
#pragma once

#include "base/error.h"
#include "sim/random/pcg32.h"
#include "solvers/nn/tensor_arena.h"

enum {
    TENSOR_MAX_INPUTS = 4,
    TAPE_SIZE_CLASSES = 64,
};

typedef struct Tensor Tensor;
typedef struct Tape Tape;
typedef struct Model Model;

// Adds to `into[i]` the gradient of input i, given `result->gradient`, which it may overwrite.
// `into[i]` is NULL where no gradient is wanted.
typedef void Backward(const Tape *tape, const Tensor *result, float *const into[]);

// How a tensor was computed.
typedef struct {
    Backward *backward;
    Tensor *inputs[TENSOR_MAX_INPUTS];
    const void *saved; // whatever else `backward` needs
} Origin;

typedef enum {
    TENSOR_CONSTANT,
    TENSOR_PARAMETER,
    TENSOR_RECORDED, // depends on a parameter
} TensorKind;

struct Tensor {
    int rows;
    int columns;
    float *values; // row by row
    TensorKind kind;
    size_t offset;   // a parameter's place in Tape.gradients
    float *gradient; // a recorded tensor's, during tape_backward
    Origin origin;
    Tensor *previous; // on the tape
};

struct Tape {
    // Of each parameter, at its offset; NULL on a tape that only infers. tape_backward adds to
    // them.
    float *gradients;
    bool training;         // dropout drops, and batch normalisation uses the batch's statistics
    bool keeps_statistics; // batch normalisation updates the model: set it on one tape at most
    Pcg32 rng;             // for dropout

    TensorArena arena;
    Tensor *last;
    void *spare_gradients[TAPE_SIZE_CLASSES];
    void *scratch;
    size_t scratch_size;
    bool failed;
    Tensor empty;
};

// A tape that is {0} infers. This one also records, for gradients of the model's parameters.
MUST_USE bool tape_open(Tape *tape, const Model *model, uint64_t seed, Error *error);

// Drops every tensor, but not the parameters' gradients.
void tape_clear(Tape *tape);

void tape_free(Tape *tape);

MUST_USE bool tape_check(const Tape *tape, Error *error);

// Adds the gradient of the sum of `loss`'s values to `tape->gradients`. Clear the tape afterwards.
MUST_USE bool tape_backward(Tape *tape, Tensor *loss, Error *error);

// Uninitialised memory that lives until the tape is cleared, or NULL once the tape has failed.
void *tape_take(Tape *tape, size_t count, size_t size);

// For operations: a result whose values are still to be computed, unless the tape has failed.
Tensor *tape_result(Tape *tape, int rows, int columns, Origin origin);

// For operations: a copy of `data` for Origin.saved.
void *tape_save(Tape *tape, const void *data, size_t size);

// For operations: makes `tape->scratch` at least this large, until the tape is cleared.
void tape_reserve_scratch(Tape *tape, size_t size);

static inline size_t tensor_size(const Tensor *tensor) {
    return (size_t)tensor->rows * (size_t)tensor->columns;
}

static inline float *tensor_row(const Tensor *tensor, int row) {
    return tensor->values + (size_t)row * (size_t)tensor->columns;
}
