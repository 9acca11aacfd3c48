#include "../blackbox/fixture.h"
#include "solvers/convexers/control.h"
#include "solvers/convexers/forecast.h"
#include "solvers/convexers/gga.h"
#include "solvers/nn/ops.h"
#include "solvers/permutation/permutation.h"

#include <criterion/criterion.h>

enum {
    NODES = 30,
};

static Error error;

Test(convexers_control, a_decision_is_the_logistic_of_its_weighted_features) {
    Control control = {{[DECISION_RESTART] = {[FEATURE_BIAS] = -1, [FEATURE_STALL] = 4}}};
    const double features[FEATURE_COUNT] = {[FEATURE_BIAS] = 1, [FEATURE_STALL] = 0.75};
    cr_assert_float_eq(control_decide(&control, DECISION_RESTART, features), 0.880797, 1e-6);
    cr_assert_float_eq(control_decide(&control, DECISION_SIZE, features), 0.5, 1e-12);
}

Test(convexers_control, tuned_values_read_back_and_a_faulty_file_is_refused) {
    Control control = {{[DECISION_GREEDY] = {[FEATURE_GAP] = 1.0 / 3}}};
    Buffer file = {0};
    control_write(&control, "a test", &file);
    Control read;
    assert_ok(control_read(&read, buffer_slice(&file), &error));
    cr_assert_eq(read.weights[DECISION_GREEDY][FEATURE_GAP], 1.0 / 3);
    buffer_free(&file);
    cr_assert(!control_read(&read, slice_of("{\"version\": 2}"), &error));
    cr_assert(strstr(error.message, "version"), "%s", error.message);
    cr_assert(!control_read(&read, slice_of("{\"version\": 1}"), &error));
    cr_assert(strstr(error.message, "size"), "%s", error.message);
}

static const double summit[] = {2, -1, 0.5, 3};

static bool race_to_summit(void *context, GgaMember *entrants, int count, Error *unused) {
    (void)unused;
    for (int i = 0; i < count; i++) {
        cr_assert(entrants[i].competitive);
        entrants[i].fitness = 0;
        for (int j = 0; j < 4; j++) {
            entrants[i].fitness -= pow(entrants[i].genes[j] - summit[j], 2);
        }
    }
    *(int *)context += count;
    return true;
}

Test(convexers_gga, it_climbs_to_a_known_summit_and_tries_one_gender_only) {
    int trials = 0;
    Gga gga;
    GgaOptions options = {4, 2, 5, (const double[4]){0}, 40, race_to_summit, &trials};
    assert_ok(gga_create(&gga, options, 1, &error));
    double fitness = -INFINITY;
    for (int generation = 0; generation < 100; generation++) {
        assert_ok(gga_generation(&gga, &error));
        cr_assert(gga.champion.fitness >= fitness);
        fitness = gga.champion.fitness;
    }
    cr_assert(fitness > -0.05, "%g", fitness);
    cr_assert_eq(trials, 100 * 20);
    gga_free(&gga);
}

static Region region;
static Autoencoder autoencoder;
static Pcg32 rng;

static void open_models(void) {
    rng = pcg32_seeded(1, 1);
    assert_ok(region_create(&region, fixture_generated(NODES, 2), &error));
    assert_ok(autoencoder_create(&autoencoder, 1, &error));
}

static void close_models(void) {
    autoencoder_free(&autoencoder);
    region_free(&region);
}

// Trains on the tours that follow the windows for any length. The longer ones are the better.
static void train_on_lengths(void) {
    Example examples[NODES];
    for (int length = 0; length < region.size; length++) {
        int tour[NODES];
        permutation_identity(tour, region.size);
        permutation_move(tour, 0, length);
        sketch_from_tour(&region, tour, examples[length].sketch);
        examples[length].quality = (float)length / (float)region.size;
    }
    double loss = 0;
    assert_ok(autoencoder_train(&autoencoder, examples, region.size, 600, &rng, &loss, &error));
}

TestSuite(convexers_restarts, .init = open_models, .fini = close_models);

Test(convexers_restarts, a_sketch_gives_its_tour_back) {
    for (int round = 0; round < 100; round++) {
        int tour[NODES];
        int decoded[NODES];
        float sketch[SKETCH_WIDTH];
        permutation_random(tour, region.size, &rng);
        sketch_from_tour(&region, tour, sketch);
        sketch_to_tour(&region, sketch, &rng, decoded);
        cr_assert_arr_eq(decoded, tour, (permutation_find(tour, 0) + 1) * sizeof(int));
    }
}

Test(convexers_restarts, a_saved_autoencoder_reconstructs_a_tour_and_predicts_its_quality) {
    train_on_lengths();
    Buffer file = {0};
    assert_ok(autoencoder_write(&autoencoder, "a test", &file, &error));
    autoencoder_free(&autoencoder);
    assert_ok(autoencoder_create(&autoencoder, 2, &error));
    assert_ok(autoencoder_read(&autoencoder, buffer_slice(&file), &error));
    buffer_free(&file);

    int tour[NODES];
    float sketch[SKETCH_WIDTH];
    permutation_identity(tour, region.size);
    permutation_move(tour, 0, 4);
    sketch_from_tour(&region, tour, sketch);
    Tape tape = {0};
    Tensor *input = nn_input(&tape, 1, SKETCH_WIDTH, sketch);
    Tensor *latent = autoencoder_encode(&tape, &autoencoder, input);
    Tensor *miss = nn_squared_error(&tape, autoencoder_decode(&tape, &autoencoder, latent), input);
    Tensor *quality = predictor_apply(&tape, &autoencoder.predictor, latent);
    assert_ok(tape_check(&tape, &error));
    cr_assert(miss->values[0] < 0.6, "%g", miss->values[0]);
    cr_assert_float_eq(quality->values[0], 4.0 / region.size, 0.08);
    tape_free(&tape);
}

// The mean length of the later proposals from near a tour of middling length, when the best score
// comes from restarts of `best_length`.
static double learned_length(int best_length) {
    enum {
        PROPOSALS = 150,
        COUNTED = 50
    };
    int near[NODES];
    permutation_identity(near, region.size);
    permutation_move(near, 0, region.size / 2);
    Forecast forecast;
    assert_ok(forecast_create(&forecast, &autoencoder, &error));
    double total = 0;
    for (int i = 0; i < PROPOSALS; i++) {
        int start[NODES];
        assert_ok(forecast_propose(&forecast, &region, near, &rng, start, &error));
        int length = permutation_find(start, 0);
        assert_ok(forecast_learn(&forecast, 1 - 0.002 * abs(length - best_length), 1, &error));
        total += i >= PROPOSALS - COUNTED ? length : 0;
    }
    forecast_free(&forecast);
    return total / COUNTED;
}

Test(convexers_restarts, proposals_move_to_where_restarts_have_paid) {
    train_on_lengths();
    double shorter = learned_length(4);
    double longer = learned_length(region.size - 4);
    cr_assert(longer > shorter + 4, "%g and %g of %d", shorter, longer, region.size);
}
