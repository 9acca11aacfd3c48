#include "oracle.h"
#include "sim/opswtw/tour.h"
#include "solvers/planner/bound.h"
#include "solvers/planner/lookahead.h"
#include "solvers/planner/sweep.h"
#include "solvers/planner/tour_search.h"

#include <criterion/criterion.h>

enum {
    WIDE_SEED = 3, // at 100 nodes, it gives windows that overlap a great deal
};

static Error error;

typedef struct {
    PlanKind kind;
    double predicted;
    Estimate score;
} Result;

static Result play(Job job) {
    Plan *plan = plan_create(&job, &error);
    cr_assert(plan, "%s", error.message);
    Result result = {.kind = plan->kind, .predicted = plan->values.at_start};
    cr_assert(lookahead_rehearse(&plan->terrain, &plan->values, 40, &job.rng, &result.score, NULL,
                                 &error));
    plan_destroy(plan);
    return result;
}

static double bound_of(Job job) {
    Bound bound;
    cr_assert(bound_find(&job, OVERTIME_EACH_STEP, &bound, &error), "%s", error.message);
    return bound.value;
}

static double score_of_tour(Job job, Solution *tour) {
    TourExpectation exact;
    const Opswtw *instance = opswtw_of(job.instance);
    cr_assert(tour_search(&job, tour, &error), "%s", error.message);
    cr_assert(opswtw_validate_tour(instance, solution_route(tour, 0), &error));
    cr_assert(opswtw_expect(instance, solution_route(tour, 0), &exact, NULL, &error));
    return exact.score;
}

static Opswtw *generate(int n_nodes, uint32_t seed) {
    Opswtw *instance = opswtw_generate(n_nodes, seed, &error);
    cr_assert(instance);
    return instance;
}

Test(planner_generated, the_policy_lies_between_the_best_tour_and_a_close_bound) {
    double total_score = 0;
    double total_bound = 0;
    for (uint32_t seed = 0; seed < 12; seed++) {
        Opswtw *instance = generate(seed % 2 ? 20 : 50, seed);
        Job job = planner_job(instance, "policy_work=100 tour_work=10 bound_work=50");
        Result result = play(job);
        double doubt = 4 * result.score.standard_error + 0.01;
        Solution tour = {0};
        cr_assert_eq(result.kind, PLAN_WHOLE);
        cr_assert_float_eq(result.predicted, result.score.mean, doubt + 0.05, "seed %u", seed);
        cr_assert(result.score.mean + doubt >= score_of_tour(job, &tour), "seed %u", seed);
        double bound = bound_of(job);
        cr_assert(bound + doubt >= result.score.mean, "seed %u", seed);
        total_score += result.score.mean;
        total_bound += bound;
        solution_free(&tour);
        instance_release(&instance->base);
    }
    cr_assert(total_bound < 1.02 * total_score);
}

Test(planner_generated, less_work_gives_a_narrower_policy_and_a_weaker_bound) {
    Opswtw *instance = generate(100, WIDE_SEED);
    Result whole = play(planner_job(instance, NULL));
    Result trimmed = play(planner_job(instance, "policy_work=20 order_work=20"));
    Result order = play(planner_job(instance, "policy_work=0 order_work=20"));
    cr_assert(whole.kind == PLAN_WHOLE && trimmed.kind == PLAN_TRIMMED && order.kind == PLAN_ORDER);
    cr_assert(order.predicted < trimmed.predicted && trimmed.predicted < whole.predicted + 1e-3);
    cr_assert(order.score.mean > 0.9 * whole.score.mean);
    cr_assert(trimmed.score.mean > 0.98 * whole.score.mean);

    double with_tolls = bound_of(planner_job(instance, "bound_work=100"));
    cr_assert(whole.score.mean < with_tolls && with_tolls < 1.1 * whole.score.mean);
    cr_assert(with_tolls < bound_of(planner_job(instance, "bound_work=0")));
    instance_release(&instance->base);
}

Test(planner_generated, gives_up_a_prize_for_a_safer_way_home_where_that_pays) {
    Opswtw *instance = generate(50, 34);
    // This budget fits the whole space, and leaves too little to try a waypoint.
    Result without = play(planner_job(instance, "policy_work=10"));
    cr_assert_eq(without.kind, PLAN_WHOLE);
    cr_assert(play(planner_job(instance, NULL)).score.mean > without.score.mean + 0.4);
    instance_release(&instance->base);
}

Test(planner_generated, a_job_that_is_out_of_time_still_gets_a_plan_a_tour_and_a_bound) {
    Opswtw *instance = generate(100, WIDE_SEED);
    Job job = planner_job(instance, NULL);
    double unhurried = play(job).score.mean;
    job.time_limit = 1;
    job.started -= 2;
    Solution tour = {0};
    cr_assert(play(job).score.mean > 0.6 * unhurried);
    cr_assert(score_of_tour(job, &tour) > 0.4 * unhurried);
    cr_assert(bound_of(job) > unhurried);
    solution_free(&tour);
    instance_release(&instance->base);
}

static const char modest[] = "policy_work=100 order_work=20 tour_work=30 bound_work=50";

static void expect_sound_results(const Opswtw *instance, double least) {
    Job job = planner_job(instance, modest);
    Estimate score = play(job).score;
    cr_assert(score.mean > least, "%f", score.mean);
    cr_assert(bound_of(job) >= score.mean - 4 * score.standard_error);
}

Test(planner_generated, copes_with_2000_nodes) {
    Opswtw *instance = generate(2000, 1);
    Solution tour = {0};
    expect_sound_results(instance, score_of_tour(planner_job(instance, modest), &tour));
    solution_free(&tour);
    instance_release(&instance->base);
}

Test(planner_generated, wider_windows_never_hurt) {
    Opswtw *instance = generate(100, 1);
    double narrow = play(planner_job(instance, NULL)).score.mean;
    for (int i = 0; i < 100; i++) {
        instance->nodes[i].opens = 0;
        instance->nodes[i].closes = OPSWTW_MAX_TIME;
    }
    expect_sound_results(instance, narrow);
    instance_release(&instance->base);
}

Test(planner_generated, the_unit_of_time_hardly_matters) {
    Opswtw *instance = generate(50, 2);
    double usual = play(planner_job(instance, NULL)).score.mean;
    int factor = 40000;
    instance->time_limit *= factor;
    for (OpswtwNode *node = instance->nodes; node < instance->nodes + 50; node++) {
        *node = (OpswtwNode){node->x * factor, node->y * factor, node->opens * factor,
                             node->closes * factor, node->prize};
    }
    expect_sound_results(instance, 0.97 * usual);
    Job job = planner_job(instance, modest);
    Solution tour = {0};
    cr_assert(tour_search(&job, &tour, &error) && solution_route(&tour, 0).length > 5);
    solution_free(&tour);
    instance_release(&instance->base);
}

Test(planner_generated, reaches_the_best_tours_of_2021_on_any_number_of_threads) {
    Opswtw *test = generate(65, 6537855);
    Opswtw *validation = generate(55, 3119615);
    Solution tours[3] = {0};
    Job job = planner_job(validation, "tour_work=150");
    cr_assert(score_of_tour(job, &tours[0]) > 8.4045);
    job.threads = 3;
    score_of_tour(job, &tours[1]);
    cr_assert_eq(tours[0].nodes.size, tours[1].nodes.size);
    cr_assert_arr_eq(tours[0].nodes.data, tours[1].nodes.data, tours[0].nodes.size);
    cr_assert(score_of_tour(planner_job(test, "tour_work=150"), &tours[2]) > 11.3199);
    for (size_t i = 0; i < COUNT_OF(tours); i++) {
        solution_free(&tours[i]);
    }
    instance_release(&test->base);
    instance_release(&validation->base);
}

static double sweep_remembering(const Opswtw *instance, int extra_knots) {
    Terrain terrain;
    Space space;
    cr_assert(terrain_init(&terrain, instance, OVERTIME_EACH_STEP, &error));
    cr_assert(space_init(&space, &terrain, LEGS_UNBIASED, TICKS_PER_UNIT, &error));
    space_allow_useful(&space, &terrain);
    space_remember_all(&space);
    for (Role *role = space.roles; role < space.roles + space.count; role++) {
        if (span_length(role->remembered)) {
            role->remembered.last = min_int(role->remembered.last + extra_knots, space.knots - 1);
        }
    }
    Job job = planner_job(instance, NULL);
    double value;
    cr_assert(sweep_run(&job, &terrain, &space, NULL, &value, &error));
    space_free(&space);
    terrain_free(&terrain);
    return value;
}

Test(planner_generated, forgetting_a_closed_node_loses_nothing) {
    for (uint32_t seed = 0; seed < 10; seed++) {
        Opswtw *instance = generate(15, seed);
        cr_assert_float_eq(sweep_remembering(instance, 0), sweep_remembering(instance, 150), 1e-8);
        instance_release(&instance->base);
    }
}

Test(planner_generated, takes_huge_prizes_however_late_and_avoids_a_closed_road) {
    Opswtw *instance = generate(20, 4);
    Opswtw *plain = generate(20, 4);
    cr_assert(opswtw_add_matrix(instance, &error));
    double total = 0;
    for (int from = 0; from < 20; from++) {
        total += instance->nodes[from].prize *= 1e8;
        for (int to = 0; to < 20; to++) {
            bool closed = from > to && (from + to) % 7 == 0;
            instance->matrix[from * 20 + to] =
                closed ? OPSWTW_MAX_COORDINATE : opswtw_distance(plain, from, to);
        }
    }
    expect_sound_results(instance, 0.85 * total);
    instance_release(&instance->base);
    instance_release(&plain->base);
}
