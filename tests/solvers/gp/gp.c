#include "solvers/gp/gp.h"
#include "../blackbox/fixture.h"

#include <criterion/criterion.h>

static Error error;

Test(gp, kernels_have_their_tabulated_values) {
    cr_assert_float_eq(gp_matern(0), 1, 1e-15);
    cr_assert_float_eq(gp_matern(1), 0.52399411, 1e-8);
    cr_assert_float_eq(gp_exponential(2), 0.13533528, 1e-8);
}

// Under this kernel the process is Markov, so between two points it has a closed form.
Test(gp, two_points_give_the_closed_form) {
    Gp gp = {0};
    GpOptions options = {gp_exponential, .shortest = 1, .longest = 1};
    assert_ok(
        gp_fit(&gp, options, (const double[]){0, 2, 2, 0}, (const double[]){1, 5}, 2, &error));
    GpPrediction predictions[3];
    gp_predict(&gp, (double[]){0.5, 1.5, 1, 1, 100, 102}, 3, predictions);
    cr_assert_float_eq(predictions[0].mean, 3 + 2 * (sinh(0.5) - sinh(1.5)) / sinh(2), 1e-12);
    cr_assert_float_eq(predictions[1].variance, 4 * tanh(1), 1e-12);
    cr_assert_float_eq(predictions[2].mean, 3, 1e-12);
    cr_assert_float_eq(predictions[2].variance, 4, 1e-12);
    gp_free(&gp);
}

Test(gp, kriging_counts_two_points_in_one_place_once) {
    Gp gp = {0};
    GpOptions options = {gp_exponential, 1e-9, 1, 1, .kriging = true};
    const double distances[] = {0, 0, 99, 0, 0, 99, 99, 99, 0};
    assert_ok(gp_fit(&gp, options, distances, (const double[]){0, 0, 6}, 3, &error));
    cr_assert_float_eq(gp.mean, 3, 1e-5);
    gp_free(&gp);
}

Test(gp, the_length_scale_of_a_sampled_process_is_recovered) {
    enum {
        COUNT = 200
    };
    static double distances[COUNT * COUNT];
    double values[COUNT];
    Pcg32 rng = pcg32_seeded(4, 4);
    double memory = exp(-1.0 / 3);
    for (int i = 0; i < COUNT; i++) {
        values[i] = (i ? memory * values[i - 1] : 0) + pcg32_normal(&rng);
        for (int j = 0; j < COUNT; j++) {
            distances[i * COUNT + j] = fabs((double)i - j);
        }
    }
    Gp gp = {0};
    GpOptions options = {gp_exponential, 1e-9, 1e-3, 1e3, .kriging = true};
    assert_ok(gp_fit(&gp, options, distances, values, COUNT, &error));
    cr_assert(gp.length_scale > 2 && gp.length_scale < 4.5, "%g", gp.length_scale);
    gp_free(&gp);
}
