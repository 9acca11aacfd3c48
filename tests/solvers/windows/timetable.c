#include "../verdict.h"
#include "solvers/windows/splices.h"

extern const Solver dqn_hh_solver, hea_solver, rlhea_solver;

enum {
    NODES = 30,
};

static Evaluation check(const Timetable *table) {
    int customers[NODES];
    Solution solution = {0};
    Error error;
    expect_ok(timetable_solution(customers, timetable_save(table, customers), &solution, &error),
              &error);
    return verdict_on(&table->instance->base, &solution);
}

Test(timetable, a_splice_is_valued_as_the_whole_tour_would_be) {
    Pcg32 rng = pcg32_seeded(1, 1);
    int late = 0;
    for (uint32_t seed = 0; seed < 20; seed++) {
        Error error;
        Arena arena = {0};
        Timetable table;
        Instance *instance = optw_generate(NODES, seed, &error);
        expect_ok(timetable_init(&table, optw_of(instance), &arena, &error), &error);
        for (int step = 0; step < 100; step++) {
            Tolls tolls = {1e-6, 1e-4 * (pcg32_uniform(&rng) - 0.1)};
            BestSplice best = best_splice(&table, pcg32_below(&rng, SPLICE_KINDS), tolls, NULL);
            if (isfinite(best.worth)) {
                timetable_apply(&table, &best.splice);
                Tally tally = timetable_tally(&table);
                Evaluation verdict = check(&table);
                cr_assert_eq(best.worth, tally_worth(tally, tolls));
                cr_assert(verdict.score == tally.score && verdict.admissible == !tally.lateness);
                late += !verdict.admissible;
            }
        }
        OptwTime lateness = timetable_tally(&table).lateness;
        timetable_reorder(&table);
        cr_assert_leq(timetable_tally(&table).lateness, lateness);
        timetable_shed(&table);
        cr_assert(check(&table).admissible);
        arena_free(&arena);
        instance_release(instance);
    }
    cr_assert(late > 100 && late < 1900, "%d tours were late", late);
}

static double best_way_on(const Optw *instance, int at, OptwTime time, unsigned visited) {
    double best = time + optw_travel(instance, at, 0) <= instance->nodes[0].closes ? 0 : -INFINITY;
    for (int next = 1; next < instance->base.n_nodes; next++) {
        const OptwNode *node = &instance->nodes[next];
        OptwTime start = optw_visit_start(node, time + optw_travel(instance, at, next));
        if (!(visited >> next & 1) && start <= node->closes) {
            best = fmax(best, node->score + best_way_on(instance, next, start + node->duration,
                                                        visited | 1U << next));
        }
    }
    return best;
}

Test(timetable, every_scheme_finds_the_best_tour_of_a_small_instance) {
    for (int n = 2; n <= 16; n += 2) {
        Error error;
        Optw *instance = (Optw *)optw_generate(n, (uint32_t)n, &error);
        instance->nodes[0].closes = n == 4 ? 0 : instance->nodes[0].closes; // nothing fits
        double best = best_way_on(instance, 0, 0, 0);
        cr_assert_eq(score_of_search(&hea_solver, &instance->base, NULL), best);
        cr_assert_eq(score_of_search(&rlhea_solver, &instance->base, "generations=100"), best);
        cr_assert_eq(score_of_search(&dqn_hh_solver, &instance->base,
                                     "episodes=2 duration=10 iterations=3000"),
                     best);
        instance_release(&instance->base);
    }
}
