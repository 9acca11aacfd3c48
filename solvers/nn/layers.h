// Layers: parameters in a model, and the operation that uses them. Each row is one sample.
#pragma once

#include "solvers/nn/model.h"

typedef struct {
    Tensor *weight; // inputs x outputs, Xavier uniform at first
    Tensor *bias;   // or NULL
} Linear;

Linear linear_create(Model *model, const char *name, int inputs, int outputs);
Linear linear_create_unbiased(Model *model, const char *name, int inputs, int outputs);

Tensor *nn_linear(Tape *tape, const Linear *layer, Tensor *x);

// nn_relu of nn_linear, in one pass and one tensor.
Tensor *nn_linear_relu(Tape *tape, const Linear *layer, Tensor *x);

typedef struct {
    Tensor *gain;
    Tensor *bias;
} LayerNorm;

LayerNorm layer_norm_create(Model *model, const char *name, int width);

// Normalises each row of x + residual. The width is a multiple of 16.
Tensor *nn_layer_norm(Tape *tape, const LayerNorm *layer, Tensor *x, Tensor *residual);

typedef struct {
    Tensor *gain;
    Tensor *bias;
    Tensor *mean; // running averages, which stand for the batch's outside training
    Tensor *variance;
} BatchNorm;

BatchNorm batch_norm_create(Model *model, const char *name, int width);

// Normalises each column.
Tensor *nn_batch_norm(Tape *tape, const BatchNorm *layer, Tensor *x);

typedef struct {
    Linear gates; // from the input and the hidden state, to input, forget, output and candidate
} Lstm;

typedef struct {
    Tensor *hidden;
    Tensor *cell;
} LstmState;

Lstm lstm_create(Model *model, const char *name, int inputs, int width);

LstmState nn_lstm(Tape *tape, const Lstm *layer, Tensor *x, LstmState state);

// nn_gather on both halves of a state.
LstmState nn_lstm_gather(Tape *tape, LstmState state, const int *rows, int count);
