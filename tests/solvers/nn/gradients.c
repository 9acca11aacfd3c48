// Every operation's gradient against central differences.
#include "solvers/nn/attention_passes.h"
#include "solvers/nn/layers.h"

#include <criterion/criterion.h>
#include <math.h>

enum {
    ROWS = 150, // more than one band of a product, and several blocks of queries
    WIDTH = 32,
    PROBES = 12, // values tried in each parameter
};

static Model model;
static Tensor *a, *b, *c, *column, *few;
static Linear linear;
static LayerNorm layer_norm;
static BatchNorm batch_norm;
static Lstm lstm;
static const Segments segments = {3, (const int[]){0, 1, 40, ROWS}};
static uint32_t mask[ROWS][4];
static Groups groups;

static void set_up(void) {
    model = model_create(1);
    a = model_parameter(&model, "test", "a", ROWS, WIDTH, 0, 1);
    b = model_parameter(&model, "test", "b", ROWS, WIDTH, 0, 1);
    c = model_parameter(&model, "test", "c", ROWS, WIDTH, 0, 1);
    column = model_parameter(&model, "test", "column", ROWS, 1, 0, 2);
    few = model_parameter(&model, "test", "few", segments.count, WIDTH, 0, 1);
    linear = linear_create(&model, "linear", WIDTH, 19);
    layer_norm = layer_norm_create(&model, "layer_norm", WIDTH);
    batch_norm = batch_norm_create(&model, "batch_norm", WIDTH);
    lstm = lstm_create(&model, "lstm", WIDTH, WIDTH);
    for (int i = 0; i < WIDTH; i++) {
        layer_norm.gain->values[i] = batch_norm.gain->values[i] = 1 + a->values[i] / 2;
    }
    for (int s = 0; s < segments.count; s++) {
        int size = segments.starts[s + 1] - segments.starts[s];
        for (int i = segments.starts[s]; i < segments.starts[s + 1]; i++) {
            for (int tries = 0; tries < 9; tries++) {
                mask_add(mask[i], pcg32_below(&model.rng, size));
            }
        }
    }
    groups = (Groups){segments, segments, mask[0], 4};
}

static void tear_down(void) {
    model_free(&model);
}

TestSuite(nn_gradient, .init = set_up, .fini = tear_down);

typedef Tensor *Function(Tape *tape);

// The function's values under fixed random weights, so that no two errors cancel.
static Tensor *weighted(Tape *tape, Function *function) {
    tape_clear(tape);
    tape->rng = pcg32_seeded(2, 0);
    Tensor *result = function(tape);
    Tensor *weights = nn_input(tape, result->rows, result->columns, NULL);
    for (size_t i = 0; i < tensor_size(weights); i++) {
        weights->values[i] = (float)pcg32_normal(&tape->rng);
    }
    return nn_multiply(tape, result, weights);
}

static double loss_at(Tape *tape, Function *function, float *value, float step) {
    float original = *value;
    *value += step;
    Tensor *terms = weighted(tape, function);
    *value = original;
    double loss = 0;
    for (size_t i = 0; i < tensor_size(terms); i++) {
        loss += terms->values[i];
    }
    return loss;
}

static void check(Function *function, float step) {
    Tape tape;
    Error error;
    cr_assert(tape_open(&tape, &model, 0, &error));
    cr_assert(tape_backward(&tape, weighted(&tape, function), &error));
    double largest = 0;
    for (ModelEntry *entry = model.first; entry; entry = entry->next) {
        Tensor *tensor = &entry->tensor;
        for (int probe = 0; tensor->kind == TENSOR_PARAMETER && probe < PROBES; probe++) {
            int i = pcg32_below(&model.rng, (int)tensor_size(tensor));
            double rise = loss_at(&tape, function, &tensor->values[i], step) -
                          loss_at(&tape, function, &tensor->values[i], -step);
            double expected = rise / (2 * step);
            double found = tape.gradients[tensor->offset + i];
            cr_assert(fabs(found - expected) < 2e-3 * (1 + fabs(expected)), "%s[%d]: %g, not %g",
                      entry->name, i, found, expected);
            largest = fmax(largest, fabs(found));
        }
    }
    cr_assert(largest > 0.05, "no probe met a gradient");
    tape_free(&tape);
}

#define GRADIENT_TEST(name, step, expression) \
    static Tensor *name##_of(Tape *tape) {    \
        return expression;                    \
    }                                         \
    Test(nn_gradient, name) {                 \
        check(name##_of, step);               \
    }

static Tensor *lstm_twice(Tape *tape) {
    LstmState state = nn_lstm(tape, &lstm, a, nn_lstm(tape, &lstm, c, (LstmState){b, c}));
    return nn_join(tape, state.hidden, state.cell);
}

static Tensor *batch_norm_after_training(Tape *tape) {
    tape->training = false;
    return nn_batch_norm(tape, &batch_norm, a);
}

static const int picked[] = {2, 0, 2, 1};

GRADIENT_TEST(add, 0.02F, nn_add(tape, a, b))
GRADIENT_TEST(subtract, 0.02F, nn_subtract(tape, a, b))
GRADIENT_TEST(multiply, 0.02F, nn_multiply(tape, a, b))
GRADIENT_TEST(square, 0.02F, nn_multiply(tape, a, a))
GRADIENT_TEST(scale, 0.02F, nn_scale(tape, column, -3))
GRADIENT_TEST(relu, 0.001F, nn_relu(tape, a))
GRADIENT_TEST(tanh, 0.02F, nn_tanh(tape, column))
GRADIENT_TEST(sigmoid, 0.02F, nn_sigmoid(tape, column))
GRADIENT_TEST(exp, 0.02F, nn_exp(tape, column))
GRADIENT_TEST(dropout, 0.02F, nn_dropout(tape, a, 0.3F))
GRADIENT_TEST(sum, 0.1F, nn_sum(tape, column))
GRADIENT_TEST(squared_error, 0.1F, nn_squared_error(tape, few, nn_gather(tape, few, picked, 3)))
GRADIENT_TEST(gather, 0.02F, nn_gather(tape, few, picked, 4))
GRADIENT_TEST(repeat, 0.02F, nn_gather(tape, batch_norm.gain, NULL, 4))
GRADIENT_TEST(join, 0.02F, nn_join(tape, column, a))
GRADIENT_TEST(stack, 0.02F, nn_stack(tape, few, a))
GRADIENT_TEST(columns, 0.02F, nn_columns(tape, a, 3, 20))
GRADIENT_TEST(log_softmax, 0.05F, nn_log_softmax(tape, column, segments))
GRADIENT_TEST(weighted_pool, 0.05F, nn_pool(tape, a, column, segments))
GRADIENT_TEST(mean_pool, 0.05F, nn_scale(tape, nn_pool(tape, a, NULL, segments), 30))
GRADIENT_TEST(spread, 0.02F, nn_spread(tape, a, few, segments))
GRADIENT_TEST(linear, 0.05F, nn_linear(tape, &linear, a))
GRADIENT_TEST(short_linear, 0.05F, nn_linear(tape, &linear, few))
GRADIENT_TEST(linear_relu, 0.001F, nn_linear_relu(tape, &linear, few))
GRADIENT_TEST(layer_norm, 0.02F, nn_layer_norm(tape, &layer_norm, a, b))
GRADIENT_TEST(batch_norm, 0.02F, nn_batch_norm(tape, &batch_norm, a))
GRADIENT_TEST(settled_batch_norm, 0.02F, batch_norm_after_training(tape))
GRADIENT_TEST(lstm, 0.02F, lstm_twice(tape))
GRADIENT_TEST(masked_attention, 0.02F, nn_attention(tape, a, b, c, 4, &groups))
GRADIENT_TEST(narrow_attention, 0.02F, attention_with(&attention_narrow, tape, a, b, c, 2, &groups))
GRADIENT_TEST(open_attention, 0.02F,
              nn_attention(tape, a, b, c, 2, &(Groups){segments, segments, NULL, 0}))
GRADIENT_TEST(match, 0.02F, nn_match(tape, a, b, nn_pairs(tape, &groups)))
