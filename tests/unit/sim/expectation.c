#include "sim/opswtw/tour.h"
#include "tests/support/random_cases.h"

#include <criterion/criterion.h>

static Error error;

typedef struct {
    const Opswtw *instance;
    Route tour;
    long double score;
    long double time;
    long double late[3];
    long double arrival[3];
} Enumeration;

// Every outcome of every leg, by the rules as the manual states them.
static void enumerate(Enumeration *sum, int leg, int64_t clock, long double chance) {
    const Opswtw *instance = sum->instance;
    if (leg == opswtw_leg_count(sum->tour)) {
        sum->score -= clock > 100LL * instance->time_limit ? chance * instance->base.n_nodes : 0;
        sum->time += chance * (long double)clock / 100;
        return;
    }
    int to = sum->tour.nodes[leg + 1] - 1;
    const OpswtwNode *node = &instance->nodes[to];
    int64_t distance = opswtw_distance(instance, sum->tour.nodes[leg] - 1, to);
    chance /= 100;
    for (int noise = 1; noise <= 100; noise++) {
        int64_t arrival = clock + distance * noise;
        bool late = arrival > 100LL * node->closes;
        sum->late[leg] += late ? chance : 0;
        sum->arrival[leg] += chance * (long double)arrival / 100;
        sum->score += chance * (late ? -1 : node->prize);
        enumerate(sum, leg + 1, arrival < 100LL * node->opens ? 100LL * node->opens : arrival,
                  chance);
    }
}

Test(expectation, equals_brute_force_on_tiny_instances) {
    Pcg32 rng = pcg32_seeded(3, 0);
    int uncertain = 0;
    for (int trial = 0; trial < 90; trial++) {
        Opswtw *instance = random_instance(&rng, 2 + pcg32_below(&rng, 5));
        instance->time_limit = pcg32_below(&rng, instance->time_limit + 1);
        int nodes[7];
        Enumeration brute = {instance, random_tour(&rng, instance, 2, nodes)};
        enumerate(&brute, 0, 0, 1);
        TourExpectation exact;
        VisitOutlook visits[3];
        cr_assert(opswtw_expect(instance, brute.tour, &exact, visits, &error));
        cr_assert_float_eq(exact.score, (double)brute.score, 1e-12, "trial %d", trial);
        cr_assert_float_eq(exact.tour_time, (double)brute.time, 1e-9, "trial %d", trial);
        for (int leg = 0; leg < opswtw_leg_count(brute.tour); leg++) {
            cr_assert_float_eq(visits[leg].late_probability, (double)brute.late[leg], 1e-13);
            cr_assert_float_eq(visits[leg].mean_arrival, (double)brute.arrival[leg], 1e-9);
            uncertain += brute.late[leg] > 0.01 && brute.late[leg] < 0.99;
        }
        instance_release(&instance->base);
    }
    cr_assert_gt(uncertain, 5);
}

Test(expectation, lies_within_the_sampling_error_on_large_instances) {
    enum {
        MAX_NODES = 300
    };
    Pcg32 rng = pcg32_seeded(4, 0);
    for (int trial = 0; trial < 24; trial++) {
        Opswtw *instance = random_instance(&rng, 50 + pcg32_below(&rng, MAX_NODES - 50));
        int nodes[MAX_NODES + 1];
        Route tour = random_tour(&rng, instance, trial % 4 ? 40 : MAX_NODES, nodes);
        TourExpectation exact;
        TourScore sampled;
        Sampling sampling = {.seed = (uint64_t)trial, .samples = 50000};
        cr_assert(opswtw_expect(instance, tour, &exact, NULL, &error));
        cr_assert(opswtw_sample(instance, tour, &sampling, &sampled, &error));
        // An event too rare to be sampled adds nothing to the standard error, but can cost n.
        double unseen = 5.0 * instance->base.n_nodes / (double)sampling.samples;
        double allowed =
            5 * sampled.standard_error + (exact.overtime_probability < 1 ? unseen : 1e-4);
        cr_assert_float_eq(sampled.score, exact.score, allowed, "trial %d", trial);
        cr_assert_float_eq(sampled.tour_time, exact.tour_time, 0.01 * exact.tour_time + 1e-9);
        instance_release(&instance->base);
    }
}

Test(expectation, a_spread_past_the_limit_is_refused) {
    Opswtw *instance = opswtw_create(2, &error);
    instance->nodes[1] = (OpswtwNode){.x = 1e7, .closes = OPSWTW_MAX_TIME};
    TourExpectation exact;
    cr_assert_not(opswtw_expect(instance, (Route){(int[]){1, 2, 1}, 3}, &exact, NULL, &error));
    cr_assert_eq(error.kind, ERROR_TOO_LARGE);
    instance_release(&instance->base);
}
