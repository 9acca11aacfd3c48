#include "../verdict.h"
#include "sim/cop/generator.h"
#include "sim/cop/stochastic.h"
#include "solvers/hea/tabu.h"

extern const Solver hea_solver;

enum {
    SMALL = 12,
};

// Held and Karp: the shortest path from the depot through each set of vertices, by its last.
static double best_profit(const Cop *instance) {
    static double shortest[1 << SMALL][SMALL];
    double best = 0;
    for (unsigned set = 1; set < 1U << SMALL; set += 2) {
        double tour = set == 1 ? 0 : INFINITY;
        for (int last = 0; last < SMALL; last++) {
            double *path = &shortest[set][last];
            *path = set == 1 && last == 0 ? 0 : INFINITY;
            for (int before = 0; last > 0 && set >> last & 1 && before < SMALL; before++) {
                *path = fmin(*path, shortest[set ^ 1U << last][before] +
                                        cop_distance(instance, before, last));
            }
            tour = fmin(tour, *path + cop_distance(instance, last, 0));
        }
        double profit = 0;
        for (int cluster = 0; cluster < instance->n_clusters; cluster++) {
            bool served = tour <= instance->time_limit;
            for (int i = 0; i < instance->clusters[cluster].size; i++) {
                served &= set >> cop_members(instance, cluster)[i] & 1;
            }
            profit += served ? instance->clusters[cluster].profit : 0;
        }
        best = fmax(best, profit);
    }
    return best;
}

static Cop *scattered(int n, int clusters, double time_limit, Pcg32 *rng) {
    Error error;
    Cop *instance = cop_create(n, &error);
    instance->time_limit = time_limit;
    for (int i = 0; i < n; i++) {
        instance->points[i] = point_random(rng, 100);
    }
    expect_ok(cop_add_blocks(instance, clusters, COP_PROFIT_SPREAD, &error), &error);
    return instance;
}

Test(hea, finds_the_optimum_of_small_instances) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int round = 0; round < 22; round++) {
        Cop *instance = scattered(SMALL, 1 + round % 11, round ? 150 + 10 * round : 0, &rng);
        cr_assert_eq(score_of_search(&hea_solver, &instance->base, NULL), best_profit(instance));
        instance_release(&instance->base);
    }
}

Test(hea, a_seed_repeats_and_generations_gain) {
    Pcg32 rng = pcg32_seeded(2, 1);
    Cop *cop = scattered(120, 50, 450, &rng);
    double score = score_of_search(&hea_solver, &cop->base, "generations=70");
    cr_assert_eq(score_of_search(&hea_solver, &cop->base, "generations=70"), score);
    cr_assert_lt(score_of_search(&hea_solver, &cop->base, "generations=1"), score);
    cr_assert_gt(score_of_search(&hea_solver, &cop->base, "learning=false adaptive=false"), 0);
    instance_release(&cop->base);
}

Test(hea, probabilities_follow_the_papers_rules_within_their_range) {
    Error error;
    HeaSettings *settings = settings_create(&hea_solver.parameters, NULL, &error);
    Job job = job_create(NULL, settings, 0);
    double keep[] = {0.5, 0.5, 0.5, 0.5};
    TabuSearch search = {.job = &job, .settings = settings, .keep = keep};
    search.side = &(HeaSide){.clusters = 4};
    const bool before[] = {true, false, false, true};
    const bool after[] = {true, false, true, false};
    tabu_learn(&search, before, after);
    double compensated = 0.3 + 0.7 * 0.2 + 0.7 * 0.8 * 0.5;
    const double expected[] = {0.1 + 0.9 * 0.5, 0.9 * 0.5, compensated, 0.7 * 0.8 * 0.5};
    for (int i = 0; i < 4; i++) {
        cr_assert_float_eq(keep[i], expected[i], 1e-12);
    }
    for (int round = 0; round < 50; round++) {
        tabu_learn(&search, before, after);
    }
    settings->learning = false;
    tabu_learn(&search, after, before);
    for (int i = 0; i < 4; i++) {
        cr_assert_eq(keep[i], after[i] ? 0.8 : 0.2);
    }
    free(settings);
}

static double chance_on_time(const Cop *instance, const char *assignments) {
    Solution best = {0};
    Error error;
    expect_ok(run_search(&hea_solver, &instance->base, assignments, &best, &error), &error);
    Route tour = solution_route(&best, 0);
    CopTourTime time = {0};
    for (int i = 1; i < tour.length; i++) {
        cop_add_leg(&time, cop_distance(instance, tour.nodes[i - 1] - 1, tour.nodes[i] - 1));
    }
    Evaluation verdict = verdict_on(&instance->base, &best);
    cr_assert(verdict.admissible && verdict.score > 0);
    return cop_chance_on_time(time, instance->time_limit);
}

Test(hea, the_simulation_loop_gives_a_tour_that_is_as_reliable_as_asked) {
    Pcg32 rng = pcg32_seeded(3, 1);
    Cop *instance = scattered(40, 20, 350, &rng);
    cr_assert_lt(chance_on_time(instance, NULL), 0.9);
    cr_assert_gt(chance_on_time(instance, "scenarios=5 simulations=5000 confidence=0.99"), 0.98);
    instance_release(&instance->base);
}
