#include "solvers/nn/layers.h"
#include "solvers/nn/ops.h"

Lstm lstm_create(Model *model, const char *name, int inputs, int width) {
    return (Lstm){linear_create(model, name, inputs + width, 4 * width)};
}

LstmState nn_lstm(Tape *tape, const Lstm *layer, Tensor *x, LstmState state) {
    int width = state.hidden->columns;
    Tensor *gates = nn_linear(tape, &layer->gates, nn_join(tape, x, state.hidden));
    Tensor *input = nn_sigmoid(tape, nn_columns(tape, gates, 0, width));
    Tensor *forget = nn_sigmoid(tape, nn_columns(tape, gates, width, width));
    Tensor *output = nn_sigmoid(tape, nn_columns(tape, gates, 2 * width, width));
    Tensor *candidate = nn_tanh(tape, nn_columns(tape, gates, 3 * width, width));
    Tensor *kept = nn_multiply(tape, forget, state.cell);
    Tensor *cell = nn_add(tape, kept, nn_multiply(tape, input, candidate));
    return (LstmState){.hidden = nn_multiply(tape, output, nn_tanh(tape, cell)), .cell = cell};
}

LstmState nn_lstm_gather(Tape *tape, LstmState state, const int *rows, int count) {
    Tensor *hidden = nn_gather(tape, state.hidden, rows, count);
    return (LstmState){.hidden = hidden, .cell = nn_gather(tape, state.cell, rows, count)};
}
