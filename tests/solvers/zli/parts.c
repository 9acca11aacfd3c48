#include "../blackbox/fixture.h"
#include "solvers/permutation/permutation.h"
#include "solvers/zli/evolution.h"

#include <criterion/criterion.h>

extern const Solver zli_solver;
static Error error;

enum {
    SIZE = 7,
};

static Genome genome = {SIZE, {1, 2, 3, 4, 5, 6, 7}, {0, 0, 1, 2, 3, 4, 5, 6}};

Test(zli_variation, a_mutation_changes_the_tour_and_leaves_two_customers) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int round = 0; round < 2000; round++) {
        int before[SIZE];
        int after[SIZE];
        permutation_random(before, SIZE, &rng);
        memcpy(after, before, sizeof after);
        variation_mutate((Mutation)(round % MUTATION_COUNT), after, SIZE, &rng);
        int length = permutation_find(after, 0);
        cr_assert(length >= 2);
        // Only the repair of a tour that got too short can undo a mutation.
        cr_assert(length == 2 || memcmp(before, after, (length + 1) * sizeof(int)) != 0);
    }
}

Test(zli_variation, every_crossover_breeds_permutations) {
    Pcg32 rng = pcg32_seeded(2, 2);
    for (int round = 0; round < 2000; round++) {
        int genes[3][SIZE];
        permutation_random(genes[0], SIZE, &rng);
        permutation_random(genes[1], SIZE, &rng);
        variation_breed(strategy_random(SIZE, &rng), (Parents){genes[0], genes[1], SIZE}, &rng,
                        genes[2]);
        permutation_sort(genes[2], SIZE, (const double[SIZE]){0});
        assert_ints(genes[2], 0, 1, 2, 3, 4, 5, 6);
    }
}

Test(zli_variation, a_strategy_is_inherited_with_a_log_normal_step) {
    enum {
        CHILDREN = 10000
    };
    ZliSettings settings = {.self_adaptation = true, .learning_rate = 0.5, .operator_change = 0.2};
    Strategy first = {CROSSOVER_ORDER, MUTATION_SWAP, 0.02};
    Strategy second = {CROSSOVER_CYCLE, MUTATION_SWAP, 0.04};
    Pcg32 rng = pcg32_seeded(3, 3);
    double orders = 0;
    double swaps = 0;
    double squares = 0;
    for (int i = 0; i < CHILDREN; i++) {
        Strategy child = strategy_inherit(first, second, 1000, &settings, &rng);
        orders += child.crossover == CROSSOVER_ORDER;
        swaps += child.mutation == MUTATION_SWAP;
        squares += pow(log(child.rate / 0.03), 2);
    }
    cr_assert_float_eq(orders / CHILDREN, 0.8 / 2 + 0.2 / 4, 0.02);
    cr_assert_float_eq(swaps / CHILDREN, 0.8 + 0.2 / 2, 0.02);
    cr_assert_float_eq(sqrt(squares / CHILDREN), 0.5, 0.02);
}

static TourArchive archive;
static Filter filter;

// Records random tours. Each scores its number of customers, and is feasible unless it has gene 3.
static void fill_archive(void) {
    Pcg32 rng = pcg32_seeded(4, 4);
    while (archive.count < 300) {
        int genes[SIZE];
        int id = 0;
        permutation_random(genes, SIZE, &rng);
        assert_ok(genome_intern(&genome, genes, &archive, &id, &error));
        int length = permutation_find(genes, 0);
        CheckResult result = {.score = length,
                              .feasible_rate = permutation_find(genes, 3) > length};
        record_pool(tour_archive_record(&archive, id), &result, 1);
    }
}

static void free_models(void) {
    filter_free(&filter);
    tour_archive_free(&archive);
}

TestSuite(zli_models, .init = fill_archive, .fini = free_models);

Test(zli_models, the_classifier_learns_which_node_spoils_a_tour) {
    assert_ok(filter_train_classifier(&filter, &genome, &archive, 150, 30, &error));
    int ids[300];
    bool passes[300];
    permutation_identity(ids, 300);
    filter.use.discards = true;
    filter.least_feasibility = 0.4;
    assert_ok(filter_apply(&filter, &archive, ids, 300, passes, &error));
    for (int id = 0; id < 300; id++) {
        cr_assert_eq(passes[id], tour_archive_record(&archive, id)->feasible_rate == 1);
    }
}

Test(zli_models, kriging_returns_what_it_knows_from_clusters_of_equal_size) {
    assert_ok(filter_fit_kriging(&filter, &archive, 100, 30, &error));
    const Kriging *kriging = &filter.kriging;
    cr_assert(kriging->cluster_count == 3 && kriging->count == 100);
    cr_assert(kriging->clusters[0].count == 33 && kriging->clusters[2].count == 34);
    double scores[100];
    assert_ok(kriging_predict(kriging, &archive, kriging->ids, 100, scores, &error));
    for (int i = 0; i < 100; i++) {
        cr_assert(kriging->ids[i] >= 200);
        cr_assert_float_eq(scores[i], tour_archive_record(&archive, kriging->ids[i])->score, 0.1);
    }
}

// The mean score and feasible rate of the unseen tours that pass, which must be half of them.
static Record passing(FilterUse use) {
    int ids[100];
    bool passes[100];
    permutation_identity(ids, 100);
    filter.use = use;
    assert_ok(filter_apply(&filter, &archive, ids, 100, passes, &error));
    Record mean = {0};
    for (int id = 0; id < 100; id++) {
        const Record *record = tour_archive_record(&archive, id);
        CheckResult result = {.score = record->score, .feasible_rate = record->feasible_rate};
        if (passes[id]) {
            record_pool(&mean, &result, 1);
        }
    }
    cr_assert_eq(mean.samples, 50);
    return mean;
}

Test(zli_models, ranking_keeps_the_half_that_the_models_prefer) {
    assert_ok(filter_fit_kriging(&filter, &archive, 200, 30, &error));
    assert_ok(filter_train_classifier(&filter, &genome, &archive, 300, 30, &error));
    Record by_score = passing((FilterUse){.kriging_ranks = true});
    Record by_feasibility = passing((FilterUse){.ranks = true});
    Record by_both = passing((FilterUse){.ranks = true, .kriging_ranks = true});
    cr_assert(by_score.score > by_feasibility.score + 1);
    cr_assert(by_both.feasible_rate > by_score.feasible_rate);
    cr_assert(by_both.score > by_feasibility.score);
}

TestSuite(zli, .init = fixture_start, .fini = fixture_stop);

Test(zli, the_cache_spares_a_tour_until_the_fidelity_rises) {
    Job job = fixture_job(&zli_solver, "population=10", fixture_generated(SIZE, 1), 1);
    Evolution evolution;
    assert_ok(evolution_create(&evolution, &job, &genome, &error));
    const int fidelities[] = {10, 10, 100};
    const int evaluations[] = {10, 10, 20};
    for (int i = 0; i < 3; i++) {
        assert_ok(evolution_run(&evolution, (Phase){.fidelity = fidelities[i]}, 1, &error));
        cr_assert_eq(evolution.evaluations, evaluations[i]);
    }
    cr_assert_eq(tour_archive_record(&evolution.cache, evolution.individuals[0].id)->samples, 100);
    evolution_free(&evolution);
}
