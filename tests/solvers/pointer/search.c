#include "solvers/pointer/features.h"
#include "solvers/pointer/tourists.h"
#include "solvers/solver.h"

#include <criterion/criterion.h>
#include <stdlib.h>

extern const Solver pointer_solver;

static Network *untrained;
static Pcg32 rng;
static Error error;

static void set_up(void) {
    untrained = network_create(&pointer_kind, &(Shape){16, 1, 1, 16, 1, 1, 1}, 1, &error);
    rng = pcg32_seeded(5, 0);
}

static void tear_down(void) {
    network_destroy(untrained);
}

TestSuite(pointer, .init = set_up, .fini = tear_down);

// The checker's score of a tour that it must find feasible.
static double solve(const Optw *instance, const Network *network, const char *assignments) {
    void *settings = settings_create(&pointer_solver.parameters, assignments, &error);
    Job job = job_create(&instance->base, settings, 1);
    job.model = network;
    Solution tour = {0};
    Evaluation result;
    cr_assert(settings && pointer_solver.search(&job, &tour, &error), "%s", error.message);
    cr_assert(optw_problem.validate(&instance->base, &tour, &error), "%s", error.message);
    cr_assert(optw_problem.evaluate(&instance->base, &tour, &(Sampling){0}, &result, NULL, &error));
    cr_assert(result.admissible, "%s", result.fault);
    solution_free(&tour);
    free(settings);
    return result.score;
}

static double optimum(const Optw *instance, int at, OptwTime time, unsigned visited) {
    double best = 0;
    for (int next = 1; next < instance->base.n_nodes; next++) {
        const OptwNode *node = &instance->nodes[next];
        OptwTime start = optw_visit_start(node, time + optw_travel(instance, at, next));
        OptwTime leaves = start + node->duration;
        if (!(visited >> next & 1) && start <= node->closes &&
            leaves + optw_travel(instance, next, 0) <= instance->nodes[0].closes) {
            best = fmax(best, node->score + optimum(instance, next, leaves, visited | 1U << next));
        }
    }
    return best;
}

Test(pointer, a_beam_wide_enough_finds_the_optimum_with_or_without_dominance) {
    for (int trial = 0; trial < 20; trial++) {
        Optw *region = region_generate(8, &rng, &error);
        Optw *tourist = tourist_sample(region, &rng, &error);
        double best = optimum(tourist, 0, tourist->nodes[0].opens, 0);
        cr_assert_eq(solve(tourist, untrained, "beams=4096"), best);
        cr_assert_eq(solve(tourist, untrained, "beams=4096 dominance=false"), best);
        instance_release(&tourist->base);
        instance_release(&region->base);
    }
}

Test(pointer, ties_are_in_time_and_a_tick_more_is_not) {
    Optw *instance = optw_create(2, &error);
    instance->nodes[1] = (OptwNode){{3, 4}, .duration = 1, .closes = whole_units(5), .score = 7};
    instance->nodes[0].closes = whole_units(10) + 1;
    cr_assert_eq(solve(instance, untrained, NULL), 7);
    instance->nodes[0].closes--;
    cr_assert_eq(solve(instance, untrained, NULL), 0);
    cr_assert_eq(solve(instance, untrained, "steps=1"), 0);
    instance_release(&instance->base);
}

Test(pointer, tours_stay_feasible_when_the_day_is_too_long_for_a_float) {
    Optw *instance = region_generate(30, &rng, &error);
    instance->decimals = 4;
    instance->nodes[0].closes = whole_units(1e6);
    cr_assert(solve(instance, untrained, "beams=16") > 0);
    instance_release(&instance->base);
}

Test(pointer, active_search_improves_an_untrained_network_and_leaves_it_alone) {
    Optw *instance = region_generate(30, &rng, &error);
    double before = solve(instance, untrained, "beams=1");
    cr_assert(solve(instance, untrained, "beams=1 steps=40 episodes=8 rate=0.01") > 1.1 * before);
    cr_assert_eq(solve(instance, untrained, "beams=1"), before);
    instance_release(&instance->base);
}

Test(pointer, with_the_shipped_weights_beams_beat_greedy_which_beats_untrained_beams) {
    Network *shipped = network_load(&pointer_kind, "pointer.safetensors", &error);
    cr_assert(shipped, "%s", error.message);
    double totals[3] = {0};
    for (int trial = 0; trial < 6; trial++) {
        Optw *instance = region_generate(50, &rng, &error);
        totals[0] += solve(instance, untrained, "beams=16");
        totals[1] += solve(instance, shipped, "beams=1");
        totals[2] += solve(instance, shipped, "beams=16");
        instance_release(&instance->base);
    }
    cr_assert(totals[0] < totals[1] && totals[1] < totals[2]);
    network_destroy(shipped);
}

Test(pointer, a_tourist_has_at_least_four_hours_and_the_regions_places) {
    Optw *region = region_generate(20, &rng, &error);
    double day = optw_units(region->nodes[0].closes);
    for (int trial = 0; trial < 200; trial++) {
        Optw *tourist = tourist_sample(region, &rng, &error);
        double shift = optw_units(tourist->nodes[1].opens - region->nodes[1].opens);
        double start = optw_units(tourist->nodes[0].opens) - shift;
        double end = optw_units(tourist->nodes[0].closes) - shift;
        cr_assert(tourist->nodes[0].opens >= 0 && start >= -day / 6 && start < 15 * day / 24);
        cr_assert(end >= start + floor(day / 6) && end >= floor(day / 2) && end < day + day / 6);
        for (int i = 1; i < 20; i++) {
            cr_assert_eq(optw_travel(tourist, 1, i), optw_travel(region, 1, i));
            cr_assert(tourist->nodes[i].score >= 1);
        }
        instance_release(&tourist->base);
    }
    instance_release(&region->base);
}
