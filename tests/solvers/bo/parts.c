#include "../blackbox/fixture.h"
#include "solvers/bo/acquisition.h"
#include "solvers/bo/encoding.h"

#include <criterion/criterion.h>

static Error error;

Test(bo, coordinates_index_the_unused_nodes) {
    int tour[6];
    cr_assert_eq(encoding_decode((const double[]){2.7, 2.1, 1.9, 0.5, 0}, 5, tour), 5);
    assert_ints(tour, 1, 3, 4, 2, 1);
    cr_assert_eq(encoding_decode((const double[]){0.9, 3, 2, 1, 0}, 5, tour), 2);
    assert_ints(tour, 1, 1);
    cr_assert_eq(encoding_decode((const double[]){5, 4, 3, 2, 1}, 5, tour), 6);
    assert_ints(tour, 1, 5, 4, 3, 2, 1);
}

enum {
    SAMPLED = 25,
};

// A process fitted to a hill whose top is at (1.4, 0.3).
static Acquisition hill(double exploration, Pcg32 *rng) {
    static double points[SAMPLED][2];
    double values[SAMPLED];
    for (int i = 0; i < SAMPLED; i++) {
        acquisition_random_point(2, rng, points[i]);
        values[i] = cos(2 * (points[i][0] - 1.4)) + cos(3 * (points[i][1] - 0.3));
    }
    Acquisition acquisition = {.dimension = 2, .exploration = exploration};
    assert_ok(acquisition_fit(&acquisition, points[0], values, SAMPLED, &error));
    return acquisition;
}

Test(bo, the_gradient_of_the_bound_agrees_with_differences) {
    Pcg32 rng = pcg32_seeded(1, 1);
    Acquisition acquisition = hill(2.576, &rng);
    double scratch[3 * SAMPLED];
    double gradient[2];
    double unused[2];
    acquisition_gradient(&acquisition, (const double[]){0.7, 0.9}, gradient, scratch);
    for (int i = 0; i < 2; i++) {
        double point[] = {0.7, 0.9};
        point[i] += 1e-4;
        double above = acquisition_gradient(&acquisition, point, unused, scratch);
        point[i] -= 2e-4;
        double below = acquisition_gradient(&acquisition, point, unused, scratch);
        cr_assert_float_eq(gradient[i], (above - below) / 2e-4, 1e-4);
    }
    gp_free(&acquisition.gp);
}

Test(bo, random_points_and_ascents_each_find_the_top_of_a_hill) {
    Pcg32 rng = pcg32_seeded(2, 2);
    Acquisition acquisition = hill(0, &rng);
    double best[2];
    assert_ok(acquisition_maximise(&acquisition, 2050, 0, &rng, best, &error));
    cr_assert(hypot(best[0] - 1.4, best[1] - 0.3) < 0.06);
    assert_ok(acquisition_maximise(&acquisition, 1, 3, &rng, best, &error));
    cr_assert(hypot(best[0] - 1.4, best[1] - 0.3) < 0.06);
    gp_free(&acquisition.gp);
}
