// Operations without parameters of their own; layers.h and attention.h have the rest. Arrays given
// to an operation must live until the tape is cleared: take them from tape_take.
#pragma once

#include "solvers/nn/tape.h"

// A constant: a copy of `values`, or zeros for NULL.
Tensor *nn_input(Tape *tape, int rows, int columns, const float *values);

// Element by element, on tensors of one shape.
Tensor *nn_add(Tape *tape, Tensor *a, Tensor *b);
Tensor *nn_subtract(Tape *tape, Tensor *a, Tensor *b);
Tensor *nn_multiply(Tape *tape, Tensor *a, Tensor *b);
Tensor *nn_scale(Tape *tape, Tensor *x, float factor);
Tensor *nn_relu(Tape *tape, Tensor *x);
Tensor *nn_tanh(Tape *tape, Tensor *x);
Tensor *nn_sigmoid(Tape *tape, Tensor *x);
Tensor *nn_exp(Tape *tape, Tensor *x);

// While training, zeroes each value with probability `rate` and scales up the others.
Tensor *nn_dropout(Tape *tape, Tensor *x, float rate);

// These give one value: the sum of x, and the sum of (a - b)^2.
Tensor *nn_sum(Tape *tape, Tensor *x);
Tensor *nn_squared_error(Tape *tape, Tensor *a, Tensor *b);

// Row i is row `rows[i]` of x; with `rows` NULL, it is the first.
Tensor *nn_gather(Tape *tape, Tensor *x, const int *rows, int count);

// The columns of a, then those of b.
Tensor *nn_join(Tape *tape, Tensor *a, Tensor *b);

// The rows of a, then those of b.
Tensor *nn_stack(Tape *tape, Tensor *a, Tensor *b);

Tensor *nn_columns(Tape *tape, Tensor *x, int first, int count);

// Runs of rows, none of them empty: run i is from starts[i] up to starts[i + 1]. A batch of sets of
// different sizes is one tensor and its segments, with no padding.
typedef struct {
    int count;
    const int *starts;
} Segments;

// The logarithm of the softmax of each segment of a column. A masked choice has no row at all.
Tensor *nn_log_softmax(Tape *tape, Tensor *logits, Segments segments);

// One row a segment: the sum of its rows times the column `weights`, or their mean for NULL.
Tensor *nn_pool(Tape *tape, Tensor *x, Tensor *weights, Segments segments);

// Adds row i of `addends` to every row of segment i.
Tensor *nn_spread(Tape *tape, Tensor *x, Tensor *addends, Segments segments);
