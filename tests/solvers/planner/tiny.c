#include "oracle.h"
#include "sim/opswtw/tour.h"
#include "solvers/planner/bound.h"
#include "solvers/planner/lookahead.h"
#include "solvers/planner/tour_search.h"

#include <criterion/criterion.h>
#include <stdio.h>

static Error error;

static Bound bound_within(Tiny tiny, OvertimeRule rule, double work) {
    char assignment[40];
    snprintf(assignment, sizeof assignment, "bound_work=%g", work);
    Job job = planner_job(tiny.instance, assignment);
    Bound bound;
    cr_assert(bound_find(&job, rule, &bound, &error), "%s", error.message);
    return bound;
}

static Plan *plan_with(Tiny tiny, const char *assignments) {
    Job job = planner_job(tiny.instance, assignments);
    Plan *plan = plan_create(&job, &error);
    cr_assert(plan, "%s", error.message);
    return plan;
}

Test(planner_tiny, the_plan_and_the_bound_equal_expectimax) {
    for (int seed = 0; seed < 24; seed++) {
        Tiny tiny = tiny_random(2 + seed % 4, seed);
        double optimum = tiny_expectimax(tiny, NULL);
        Plan *plan = plan_with(tiny, NULL);
        cr_assert_eq(plan->kind, PLAN_EXACT);
        cr_assert_float_eq(plan->values.at_start, optimum, 1e-8, "seed %d", seed);
        cr_assert_float_eq(tiny_expectimax(tiny, plan), optimum, 1e-5, "seed %d", seed);
        Bound bound = bound_within(tiny, OVERTIME_EACH_STEP, 500);
        cr_assert(bound.tight && bound.value >= optimum && bound.value < optimum + 1e-5);
        plan_destroy(plan);
        instance_release(&tiny.instance->base);
    }
}

Test(planner_tiny, no_budget_puts_the_bound_below_expectimax) {
    static const double budgets[] = {0, 0.05, 0.1, 0.2, 0.4, 0.7, 1};
    int close = 0;
    for (int seed = 100; seed < 130; seed++) {
        Tiny tiny = tiny_random(4 + seed % 3, seed);
        double optimum = tiny_expectimax(tiny, NULL);
        Bound bound;
        for (size_t i = 0; i < COUNT_OF(budgets); i++) {
            bound = bound_within(tiny, OVERTIME_EACH_STEP, budgets[i]);
            cr_assert(bound.value >= optimum, "seed %d, budget %g: %f is below %f", seed,
                      budgets[i], bound.value, optimum);
        }
        close += !bound.tight && bound.value < optimum + 0.1;
        instance_release(&tiny.instance->base);
    }
    cr_assert(close >= 15, "only %d relaxed bounds were close", close);
}

// Node 1 has the prize, and opens when 9 units are left for a way home of 10. Nodes 2 and 3 closed
// long before, and cut that way into three legs.
static Tiny detour_instance(void) {
    Tiny tiny = tiny_uniform(4, 60, 20, 10);
    OpswtwNode *nodes = tiny.instance->nodes;
    nodes[0].closes = 100;
    nodes[1] = (OpswtwNode){.opens = 11, .closes = 12, .prize = 4};
    nodes[2].closes = nodes[3].closes = 0;
    tiny_set_distance(tiny, 1, 2, 4);
    tiny_set_distance(tiny, 2, 3, 3);
    tiny_set_distance(tiny, 3, 0, 3);
    tiny_set_distance(tiny, 2, 0, 6);
    return tiny;
}

Test(planner_tiny, a_detour_through_closed_nodes_counts_where_it_pays) {
    Tiny tiny = detour_instance();
    double optimum = tiny_expectimax(tiny, NULL);
    cr_assert(optimum > 2); // straight home, the prize would not cover a tenth of the penalty
    Bound relaxed = bound_within(tiny, OVERTIME_EACH_STEP, 2);
    cr_assert(!relaxed.tight && relaxed.value >= optimum && relaxed.value < optimum + 0.2);
    Plan *exact = plan_with(tiny, NULL);
    cr_assert_float_eq(tiny_expectimax(tiny, exact), optimum, 1e-5);
    Plan *on_grid = plan_with(tiny, "policy_work=3");
    cr_assert_eq(on_grid->kind, PLAN_WHOLE);
    cr_assert_float_eq(tiny_expectimax(tiny, on_grid), optimum, 0.02);
    plan_destroy(exact);
    plan_destroy(on_grid);
    instance_release(&tiny.instance->base);
}

Test(planner_tiny, rehearsals_estimate_the_true_score_even_of_a_rough_plan) {
    for (int seed = 200; seed < 208; seed++) {
        Tiny tiny = tiny_random(5, seed);
        Plan *plan = plan_with(tiny, seed % 2 ? "policy_work=0 order_work=0.1" : "policy_work=1");
        cr_assert_eq(plan->kind, seed % 2 ? PLAN_ORDER : PLAN_WHOLE);
        Pcg32 rng = pcg32_seeded(seed, 2);
        Estimate estimate;
        cr_assert(
            lookahead_rehearse(&plan->terrain, &plan->values, 2000, &rng, &estimate, NULL, &error));
        cr_assert_float_eq(estimate.mean, tiny_expectimax(tiny, plan),
                           4 * estimate.standard_error + 1e-3, "seed %d", seed);
        cr_assert(estimate.standard_error < 0.03);
        plan_destroy(plan);
        instance_release(&tiny.instance->base);
    }
}

Test(planner_tiny, the_search_finds_the_best_tour_and_the_bound_covers_it) {
    for (int seed = 300; seed < 330; seed++) {
        Tiny tiny = tiny_random(2 + seed % 4, seed);
        double optimum = tiny_best_tour(tiny);
        Job job = planner_job(tiny.instance, NULL);
        Solution tour = {0};
        TourExpectation exact;
        cr_assert(tour_search(&job, &tour, &error));
        cr_assert(opswtw_expect(tiny.instance, solution_route(&tour, 0), &exact, NULL, &error));
        cr_assert_float_eq(exact.score, optimum, 1e-9, "seed %d: %f, not %f", seed, exact.score,
                           optimum);
        cr_assert(bound_within(tiny, OVERTIME_ONCE, 500).value >= optimum, "seed %d", seed);
        cr_assert(bound_within(tiny, OVERTIME_ONCE, 0.5).value >= optimum, "seed %d", seed);
        solution_free(&tour);
        instance_release(&tiny.instance->base);
    }
}

Test(planner_tiny, only_a_fixed_tour_gains_by_ignoring_the_limit) {
    Tiny tiny = tiny_uniform(4, 4, 1, 2);
    for (int node = 0; node < 4; node++) {
        tiny.instance->nodes[node] = (OpswtwNode){.closes = 20, .prize = node ? 2.5 : 0};
    }
    double best_tour = tiny_best_tour(tiny);
    cr_assert(bound_within(tiny, OVERTIME_EACH_STEP, 500).value < best_tour - 1);
    cr_assert_float_eq(bound_within(tiny, OVERTIME_ONCE, 500).value, best_tour, 1e-3);
    instance_release(&tiny.instance->base);
}
