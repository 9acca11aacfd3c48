#include "solvers/ils/schedule.h"
#include "solvers/solver.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

extern const Solver ils_solver;

enum {
    MAX_NODES = 40,
};

static Evaluation evaluate(const Instance *instance, const int *nodes, int length) {
    Solution solution = {0};
    Evaluation evaluation = {0};
    Error error;
    expect_ok(
        solution_add_route(&solution, (Route){nodes, length}, &error) &&
            optw_problem.validate(instance, &solution, &error) &&
            optw_problem.evaluate(instance, &solution, &(Sampling){0}, &evaluation, NULL, &error),
        &error);
    solution_free(&solution);
    return evaluation;
}

// The checker's view of the tour, with a node inserted unless `position` is 0.
static Evaluation evaluate_with(const IlsSchedule *schedule, int node, int position) {
    int nodes[MAX_NODES + 1];
    int length = 0;
    for (int i = 1; i <= schedule->length + 1; i++) {
        if (i == position) {
            nodes[length++] = node;
        }
        nodes[length++] = schedule->visits[i].node;
    }
    return evaluate(&schedule->instance->base, nodes, length);
}

// With whole distances and no durations, removing a visit can make a tour longer.
static Instance *draw_instance(uint32_t seed) {
    Error error;
    Optw *instance = (Optw *)optw_generate(MAX_NODES, seed, &error);
    for (int i = 0; seed % 2 && i < MAX_NODES; i++) {
        OptwNode *node = &instance->nodes[i];
        instance->decimals = 0;
        node->point = (Point){node->point.x / 30, node->point.y / 30};
        node->duration = 0;
        node->opens = 0;
        node->closes /= 200;
    }
    return &instance->base;
}

Test(ils, slack_tells_what_the_checker_would) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (uint32_t seed = 0; seed < 20; seed++) {
        Instance *instance = draw_instance(seed);
        IlsSchedule schedule;
        Error error;
        expect_ok(ils_schedule_init(&schedule, optw_of(instance), &error), &error);
        for (int move = 0; move < 200; move++) {
            int node = 1 + pcg32_below(&rng, MAX_NODES - 1);
            if (schedule.visited[node]) {
                ils_remove(&schedule, 1 + pcg32_below(&rng, schedule.length), 1 + move % 3);
            } else {
                bool fits = false;
                for (int position = 1; position <= schedule.length + 1; position++) {
                    fits |= evaluate_with(&schedule, node, position).admissible;
                }
                int position = ils_cheapest_insertion(&schedule, node).position;
                cr_assert_eq(position > 0, fits);
                if (fits) {
                    ils_insert(&schedule, node, position);
                }
            }
            Evaluation evaluation = evaluate_with(&schedule, 0, 0);
            cr_assert(evaluation.admissible && evaluation.score == schedule.score);
        }
        ils_schedule_free(&schedule);
        instance_release(instance);
    }
}

static double solve(const Instance *instance, const char *assignments) {
    Error error;
    void *settings = settings_create(&ils_solver.parameters, assignments, &error);
    Job job = job_create(instance, settings, 0);
    Solution best = {0};
    expect_ok(ils_solver.search(&job, &best, &error), &error);
    Route tour = solution_route(&best, 0);
    Evaluation evaluation = evaluate(instance, tour.nodes, tour.length);
    cr_assert(evaluation.admissible, "%s", evaluation.fault);
    solution_free(&best);
    free(settings);
    return evaluation.score;
}

Test(ils, more_shakes_never_lose_and_mostly_gain) {
    int gains = 0;
    for (uint32_t seed = 0; seed < 20; seed += 2) {
        Instance *instance = draw_instance(seed);
        double hasty = solve(instance, "patience=1");
        double patient = solve(instance, NULL);
        cr_assert(patient >= hasty && solve(instance, "keep_a_visit=false") >= hasty);
        gains += patient > hasty;
        instance_release(instance);
    }
    cr_assert(gains > 5);
}

Test(ils, stays_at_the_depot_when_nothing_fits) {
    Error error;
    Optw *instance = (Optw *)optw_generate(2, 0, &error);
    cr_assert_eq(solve(&instance->base, NULL), instance->nodes[1].score);
    instance->nodes[0].closes = 0;
    cr_assert_eq(solve(&instance->base, NULL), 0);
    instance_release(&instance->base);
}
