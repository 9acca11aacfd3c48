// What the operations compute, against plain formulas.
#include "solvers/nn/adam.h"
#include "solvers/nn/attention_passes.h"
#include "solvers/nn/layers.h"

#include <criterion/criterion.h>
#include <math.h>

static Model model;
static Tape tape;
static Error error;

static void set_up(void) {
    model = model_create(1);
}

static void tear_down(void) {
    tape_free(&tape);
    model_free(&model);
}

TestSuite(nn, .init = set_up, .fini = tear_down);

static Tensor *random_tensor(int rows, int columns, float spread) {
    return model_parameter(&model, "test", "values", rows, columns, 0, spread);
}

Test(nn, exp_tanh_and_sigmoid_match_the_c_library) {
    Tensor *x = random_tensor(4001, 1, 80);
    for (int i = 0; i < x->rows; i += 2) {
        x->values[i] /= 40;
    }
    Tensor *powers = nn_exp(&tape, x);
    Tensor *tangents = nn_tanh(&tape, x);
    Tensor *sigmoids = nn_sigmoid(&tape, x);
    for (int i = 0; i < x->rows; i++) {
        double value = x->values[i];
        cr_assert(fabs(powers->values[i] / exp(value) - 1) < 1e-5, "exp(%g)", value);
        cr_assert(fabs(tangents->values[i] - tanh(value)) < 1e-6, "tanh(%g)", value);
        cr_assert(fabs(sigmoids->values[i] - 1 / (1 + exp(-value))) < 1e-6, "sigmoid(%g)", value);
    }
}

Test(nn, activations_saturate_on_huge_inputs) {
    Tensor *x = nn_input(&tape, 2, 1, (float[]){-1e30F, 1e30F});
    Tensor *tangents = nn_tanh(&tape, x);
    cr_assert(tangents->values[0] == -1 && tangents->values[1] == 1);
    cr_assert(nn_exp(&tape, x)->values[0] < 1e-30 && isfinite(nn_exp(&tape, x)->values[1]));
}

Test(nn, a_tall_linear_layer_is_a_matrix_product) {
    Tensor *x = random_tensor(300, 7, 1);
    Linear layer = {random_tensor(7, 5, 1), random_tensor(1, 5, 1)};
    Tensor *y = nn_linear_relu(&tape, &layer, x);
    for (int i = 0; i < 300 * 5; i++) {
        double sum = layer.bias->values[i % 5];
        for (int k = 0; k < 7; k++) {
            sum += tensor_row(x, i / 5)[k] * tensor_row(layer.weight, k)[i % 5];
        }
        cr_assert(fabs(y->values[i] - fmax(sum, 0)) < 1e-5);
    }
}

// One value of one head's output, the plain way.
static double attend_plainly(Tensor *const qkv[], int head_width, const Groups *groups, int group,
                             int query, int column) {
    int head = column / head_width * head_width;
    double total = 0;
    double sum = 0;
    for (int key = groups->keys.starts[group]; key < groups->keys.starts[group + 1]; key++) {
        if (mask_has(groups->mask + query * groups->mask_words, key - groups->keys.starts[group])) {
            double score = 0;
            for (int c = head; c < head + head_width; c++) {
                score += tensor_row(qkv[0], query)[c] * tensor_row(qkv[1], key)[c];
            }
            double weight = exp(score / sqrt(head_width));
            total += weight;
            sum += weight * tensor_row(qkv[2], key)[column];
        }
    }
    return sum / total;
}

Test(nn, attention_sees_only_the_allowed_keys_of_its_group) {
    static uint32_t mask[40][3];
    Groups groups = {{3, (int[]){0, 3, 3, 40}}, {3, (int[]){0, 5, 9, 80}}, mask[0], 3};
    Tensor *qkv[] = {random_tensor(40, 48, 4), random_tensor(80, 48, 4), random_tensor(80, 48, 1)};
    for (int i = 0; i < 40 * 6; i++) {
        mask_add(mask[i / 6], pcg32_below(&model.rng, i / 6 < 3 ? 5 : 71));
    }
    for (int heads = 2; heads <= 6; heads += 4) {
        Tensor *result = nn_attention(&tape, qkv[0], qkv[1], qkv[2], heads, &groups);
        Tensor *narrow =
            attention_with(&attention_narrow, &tape, qkv[0], qkv[1], qkv[2], heads, &groups);
        for (int i = 0; i < 40 * 48; i++) {
            double expected =
                attend_plainly(qkv, 48 / heads, &groups, i / 48 < 3 ? 0 : 2, i / 48, i % 48);
            cr_assert(fabs(result->values[i] - expected) < 1e-4, "value %d", i);
            cr_assert(fabs(narrow->values[i] - expected) < 1e-4, "value %d", i);
        }
    }
}

Test(nn, log_softmax_normalises_each_segment_of_large_logits) {
    Tensor *logits = nn_input(&tape, 4, 1, (float[]){-500, 1000, 1000 + logf(3), 800});
    Tensor *p = nn_exp(&tape, nn_log_softmax(&tape, logits, (Segments){2, (int[]){0, 1, 4}}));
    const float expected[] = {1, 0.25F, 0.75F, 0};
    for (int i = 0; i < 4; i++) {
        cr_assert(fabsf(p->values[i] - expected[i]) < 1e-4);
    }
}

static void expect_standard(const float *values, int count, int stride) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < count * stride; i += stride) {
        sum += values[i];
        squares += values[i] * values[i];
    }
    cr_assert(fabs(sum / count) < 0.01 && fabs(squares / count - 1) < 0.01);
}

Test(nn, layer_norm_standardises_each_row) {
    LayerNorm layer = layer_norm_create(&model, "norm", 32);
    Tensor *y = nn_layer_norm(&tape, &layer, random_tensor(3, 32, 5), random_tensor(3, 32, 5));
    expect_standard(tensor_row(y, 2), 32, 1);
}

Test(nn, batch_norm_remembers_its_statistics_after_training) {
    BatchNorm layer = batch_norm_create(&model, "norm", 3);
    Tensor *x = model_parameter(&model, "test", "x", 50, 3, 7, 4);
    tape.training = tape.keeps_statistics = true;
    for (int i = 0; i < 500; i++) {
        expect_standard(nn_batch_norm(&tape, &layer, x)->values + 1, 50, 3);
    }
    tape.training = tape.keeps_statistics = false;
    Tensor *alone = nn_batch_norm(&tape, &layer, nn_gather(&tape, x, NULL, 1));
    Tensor *together = nn_batch_norm(&tape, &layer, x);
    expect_standard(together->values + 1, 50, 3);
    cr_assert(fabsf(alone->values[1] - together->values[1]) < 1e-6);
}

Test(nn, dropout_keeps_the_mean_and_acts_only_in_training) {
    Tensor *ones = model_parameter(&model, "test", "ones", 100, 100, 1, 0);
    cr_assert_eq(nn_dropout(&tape, ones, 0.25F), ones);
    cr_assert(tape_open(&tape, &model, 1, &error));
    Tensor *kept = nn_dropout(&tape, ones, 0.25F);
    int zeros = 0;
    for (int i = 0; i < 10000; i++) {
        zeros += kept->values[i] == 0;
    }
    cr_assert(zeros > 2300 && zeros < 2700);
    cr_assert(fabsf(nn_sum(&tape, kept)->values[0] - 10000) < 300);
}

// The weight, from 1, after one step for each gradient.
static double after_adam(Adam options, const float *gradients, int count) {
    Model own = model_create(0);
    Tensor *weight = model_parameter(&own, "test", "weight", 1, 1, 1, 0);
    Adam adam;
    cr_assert(adam_open(&adam, &own, 0.1, &error));
    options.rate = adam.rate;
    options.moments = adam.moments;
    for (int i = 0; i < count; i++) {
        float gradient = gradients[i];
        adam_step(&options, &own, &gradient);
        cr_assert_eq(gradient, 0);
    }
    double result = weight->values[0];
    adam_free(&adam);
    model_free(&own);
    return result;
}

Test(nn, adam_follows_its_formulas) {
    double mean = (0.09 * 1 + 0.1 * -3) / (1 - 0.81);
    double square = (0.000999 * 1 + 0.001 * 9) / (1 - 0.998001);
    double second_step = 0.1 * mean / sqrt(square);
    cr_assert(fabs(after_adam((Adam){0}, (float[]){1, -3}, 2) - (0.9 - second_step)) < 1e-5);
    cr_assert(fabs(after_adam((Adam){.clip = 1}, (float[]){1, 30}, 2) - 0.8) < 1e-5);
    cr_assert(fabs(after_adam((Adam){.weight_decay = 0.5}, (float[]){0}, 1) - 0.9) < 1e-5);
    Adam adamw = {.weight_decay = 0.5, .decoupled = true};
    cr_assert(fabs(after_adam(adamw, (float[]){0}, 1) - 0.95) < 1e-5);
}

Test(nn, adam_skips_a_gradient_that_is_not_finite) {
    cr_assert(fabs(after_adam((Adam){0}, (float[]){NAN, 1}, 2) - 0.9) < 1e-5);
}

Test(nn, a_failed_tape_gives_empty_tensors_and_an_error) {
    Linear layer = linear_create(&model, "layer", 16, 16);
    cr_assert(tape_open(&tape, &model, 1, &error));
    Tensor *x = nn_input(&tape, 4, 16, NULL);
    tape.failed = true;
    Tensor *loss = nn_sum(&tape, nn_tanh(&tape, nn_join(&tape, nn_linear(&tape, &layer, x), x)));
    cr_assert_eq(tensor_size(loss), 0);
    cr_assert_not(tape_backward(&tape, loss, &error));
    cr_assert_eq(error.kind, ERROR_UNAVAILABLE);
}
