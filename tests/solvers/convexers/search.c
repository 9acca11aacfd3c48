#include "../blackbox/fixture.h"
#include "solvers/convexers/descent.h"
#include "solvers/convexers/dialectic.h"
#include "solvers/convexers/exact.h"
#include "solvers/permutation/permutation.h"

#include <criterion/criterion.h>

enum {
    NODES = 50,
};

static Error error;
static Region region;
static Scenarios scenarios;
static Pcg32 rng;

static void close_instance(void) {
    scenarios_free(&scenarios);
    region_free(&region);
}

static void open_instance(const Opswtw *instance, int scenario_count) {
    close_instance();
    rng = pcg32_seeded(1, 1);
    assert_ok(region_create(&region, instance, &error));
    assert_ok(scenarios_create(&scenarios, &region, scenario_count, &error));
    scenarios_draw(&scenarios, &rng);
}

static double true_score(const Opswtw *instance, const int *tour) {
    Solution solution = {0};
    assert_ok(region_export(&region, tour, &solution, &error));
    double score = fixture_expectation(instance, solution_route(&solution, 0));
    solution_free(&solution);
    return score;
}

// A tour that is roughly in order, and so has risks that are neither 0 nor 1.
static void plausible_tour(int *tour) {
    permutation_identity(tour, region.size);
    dialectic_line_up(&region, tour + 1, region.size - 1, &rng);
    permutation_move(tour, 0, pcg32_below(&rng, region.size * 2 / 3));
}

// Customer i is open from 20 i to 20 i + 9, so the only good order is theirs.
static const Opswtw *chain(void) {
    OpswtwNode nodes[6] = {{.closes = 900}};
    for (int i = 1; i < 6; i++) {
        nodes[i] = (OpswtwNode){.x = i, .opens = 20 * i, .closes = 20 * i + 9, .prize = 1};
    }
    return fixture_line(nodes, 6, 300);
}

TestSuite(convexers, .fini = close_instance);

Test(convexers, both_models_follow_the_true_expectation) {
    for (uint32_t seed = 1; seed <= 10; seed++) {
        const Opswtw *instance = fixture_generated(NODES, seed);
        open_instance(instance, 5000);
        for (int round = 0; round < 5; round++) {
            int tour[NODES];
            plausible_tour(tour);
            double truth = true_score(instance, tour);
            double loss = -truth;
            for (int i = 0; tour[i]; i++) {
                loss += region.sites[tour[i]].prize;
            }
            double exact = exact_score(&region, tour);
            double rating = scenarios_follow(&scenarios, tour);
            cr_assert_float_eq(exact, truth, 0.002 + 0.03 * sqrt(fabs(loss)), "%g for %g", exact,
                               truth);
            cr_assert_float_eq(rating, truth, 0.01 + 0.2 * sqrt(fabs(loss)), "%g for %g", rating,
                               truth);
        }
    }
}

Test(convexers, the_exact_model_holds_at_any_scale_of_time) {
    for (int scale = 1; scale <= 1000; scale *= 10) {
        // The customer is late a quarter of the time, and a fifth of the returns are.
        const OpswtwNode nodes[] = {
            {.closes = 1000 * scale},
            {.x = 20 * scale, .opens = 15 * scale, .closes = 15 * scale, .prize = 1},
        };
        const Opswtw *instance = fixture_line(nodes, 2, 31 * scale);
        open_instance(instance, 1);
        const int tour[] = {1, 0};
        cr_assert_float_eq(exact_score(&region, tour), true_score(instance, tour), 0.02);
    }
}

Test(convexers, rating_from_a_base_is_the_same_as_simulating_the_whole_tour) {
    open_instance(fixture_generated(NODES, 2), 100);
    for (int round = 0; round < 1000; round++) {
        int tour[NODES];
        plausible_tour(tour);
        scenarios_follow(&scenarios, tour);
        int from = pcg32_below(&rng, region.size);
        permutation_move(tour, from, pcg32_below(&rng, region.size));
        double rating = scenarios_rate(&scenarios, tour, -INFINITY);
        cr_assert_float_eq(scenarios_rate(&scenarios, tour, rating - 1e-6), rating, 1e-9);
        scenarios_follow(&scenarios, (const int[]){0});
        cr_assert_float_eq(scenarios_follow(&scenarios, tour), rating, 1e-9);
    }
}

Test(convexers, an_antithesis_would_never_be_late_if_travel_took_no_time) {
    open_instance(fixture_generated(NODES, 2), 1);
    int changed = 0;
    for (int round = 0; round < 200; round++) {
        int thesis[NODES];
        int tour[NODES];
        permutation_random(thesis, region.size, &rng);
        memcpy(tour, thesis, sizeof tour);
        (round % 2 ? dialectic_oppose_ending : dialectic_oppose_within)(&region, tour, NODES, &rng);
        changed += permutation_find(tour, 0) != permutation_find(thesis, 0);
        for (int i = 0, clock = 0; tour[i]; i++) {
            const Site *site = &region.sites[tour[i]];
            cr_assert(clock <= site->closes);
            clock = clock > site->opens ? clock : site->opens;
        }
    }
    cr_assert(changed > 80 && changed <= 100);
}

Test(convexers, relinking_finds_the_tour_that_has_the_good_half_of_each_end) {
    open_instance(chain(), 10);
    int synthesis[6];
    dialectic_relink(&scenarios, (const int[]){2, 1, 3, 4, 5, 0}, (const int[]){1, 2, 3, 5, 4, 0},
                     synthesis);
    assert_ints(synthesis, 1, 2, 3, 4, 5, 0);
}

Test(convexers, descent_inserts_and_reorders_customers) {
    open_instance(chain(), 10);
    int tour[] = {4, 2, 0, 5, 1, 3};
    cr_assert_float_eq(descend(&scenarios, true, NULL, tour), 5, 1e-9);
    assert_ints(tour, 1, 2, 3, 4, 5, 0);
}

Test(convexers, the_exact_model_refuses_a_risk_that_the_scenarios_miss) {
    const OpswtwNode nodes[] = {{.closes = 900}, {.x = 100, .closes = 90, .prize = 0.05}};
    open_instance(fixture_line(nodes, 2, 500), 1);
    scenarios.noise[scenarios.lanes] = 0;
    int tour[] = {0, 1};
    descend(&scenarios, true, NULL, tour);
    assert_ints(tour, 0, 1);
    descend(&scenarios, false, NULL, tour);
    assert_ints(tour, 1, 0);
}
