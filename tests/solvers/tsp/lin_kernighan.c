#include "solvers/tsp/lin_kernighan.h"

#include "sim/cop/files.h"
#include "solvers/permutation/permutation.h"
#include "tests/support/files.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

typedef struct {
    Arena arena;
    TspGraph graph;
    TspTour tour;
    TspTour other;
    LinKernighan lk;
} Bench;

static void set_up(Bench *bench, int n) {
    Error error;
    *bench = (Bench){0};
    expect_ok(tsp_graph_init(&bench->graph, n, &bench->arena, &error) &&
                  tsp_tour_init(&bench->tour, n, &bench->arena, &error) &&
                  tsp_tour_init(&bench->other, n, &bench->arena, &error) &&
                  lk_init(&bench->lk, &bench->graph, &bench->arena, &error),
              &error);
}

// With ties and zeros, and no triangle inequality.
static void draw_distances(TspGraph *graph, Pcg32 *rng) {
    for (int a = 0; a < graph->n; a++) {
        for (int b = 0; b < a; b++) {
            graph->distances[a * graph->n + b] = graph->distances[b * graph->n + a] =
                pcg32_below(rng, 50);
        }
    }
    tsp_graph_index(graph);
}

static void solve(Bench *bench, int size, int kicks, Pcg32 *rng) {
    permutation_random(bench->tour.order, bench->graph.n, rng);
    bench->tour.size = size;
    tsp_tour_measure(&bench->tour, &bench->graph);
    lk_wake_all(&bench->lk, &bench->tour);
    lk_descend(&bench->lk, &bench->tour);
    lk_kick(&bench->lk, &bench->tour, kicks, 0, rng);
}

static void expect_consistent(const TspTour *tour, const TspGraph *graph, int size) {
    int64_t length = 0;
    for (int i = 0; i < size; i++) {
        cr_assert_eq(tour->position[tour->order[i]], i);
        length += tsp_distance(graph, tour->order[i], tour->order[(i + 1) % size]);
    }
    cr_assert(tour->size == size && tour->length == length);
}

static int shortest_way_on(const TspGraph *graph, int at, unsigned left) {
    int least = left ? TSP_MAX_DISTANCE : tsp_distance(graph, at, 0);
    for (int next = 1; next < graph->n; next++) {
        if (left >> next & 1) {
            int length =
                tsp_distance(graph, at, next) + shortest_way_on(graph, next, left ^ 1U << next);
            least = length < least ? length : least;
        }
    }
    return least;
}

Test(tsp, finds_what_enumeration_finds) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int round = 0; round < 90; round++) {
        int n = 1 + round % 9;
        Bench bench;
        set_up(&bench, n);
        draw_distances(&bench.graph, &rng);
        solve(&bench, n, 100, &rng);
        expect_consistent(&bench.tour, &bench.graph, n);
        cr_assert_eq(bench.tour.length, shortest_way_on(&bench.graph, 0, (1U << n) - 2));
        arena_free(&bench.arena);
    }
}

Test(tsp, warm_starts_keep_the_nodes_and_the_length_true) {
    Pcg32 rng = pcg32_seeded(2, 1);
    Bench bench;
    set_up(&bench, 150);
    draw_distances(&bench.graph, &rng);
    for (int size = 1; size < 140; size += 3) {
        solve(&bench, size, 5, &rng);
        const int *absent = bench.tour.order + size;
        cr_assert_not(lk_insert(&bench.lk, &bench.other, &bench.tour, absent, 5, -1));
        cr_assert(lk_insert(&bench.lk, &bench.other, &bench.tour, absent, 5, INT64_MAX));
        int64_t inserted = bench.other.length;
        lk_descend(&bench.lk, &bench.other);
        cr_assert(bench.other.length <= inserted);
        expect_consistent(&bench.other, &bench.graph, size + 5);
        lk_remove(&bench.lk, &bench.other, absent, 5);
        lk_descend(&bench.lk, &bench.other);
        expect_consistent(&bench.other, &bench.graph, size);
        for (int i = 0; i < size; i++) {
            cr_assert_neq(bench.other.position[bench.tour.order[i]], TSP_ABSENT);
        }
    }
    arena_free(&bench.arena);
}

static int64_t tsplib_length(const char *name) {
    const char *path = optional_data(name);
    if (!path) {
        cr_skip_test("no %s", name);
    }
    Error error;
    CopRecipe recipe = {.clusters = 1, .profit_rule = COP_PROFIT_COUNT};
    Cop *instance = (Cop *)cop_from_tsplib(file_content(path), recipe, &error);
    expect_ok(instance, &error);
    instance->metric = instance->metric == COP_CEIL_2D ? COP_EUC_2D : instance->metric;
    int n = instance->base.n_nodes;
    Bench bench;
    set_up(&bench, n);
    for (int i = 0; i < n * n; i++) {
        bench.graph.distances[i] = cop_distance(instance, i / n, i % n);
    }
    tsp_graph_index(&bench.graph);
    Pcg32 rng = pcg32_seeded(3, 1);
    solve(&bench, n, 5 * n, &rng);
    expect_consistent(&bench.tour, &bench.graph, n);
    arena_free(&bench.arena);
    instance_release(&instance->base);
    return bench.tour.length;
}

Test(tsp, reaches_the_optima_of_small_tsplib_instances) {
    cr_assert_eq(tsplib_length("cop/tsplib/att48.tsp"), 10628);
    cr_assert_eq(tsplib_length("cop/tsplib/berlin52.tsp"), 7542);
    cr_assert_eq(tsplib_length("cop/tsplib/brazil58.tsp"), 25395);
    cr_assert_eq(tsplib_length("cop/tsplib/kroA100.tsp"), 21282);
    cr_assert_eq(tsplib_length("cop/tsplib/gr137.tsp"), 69853);
}

Test(tsp, comes_within_half_a_percent_on_larger_ones) {
    cr_assert_leq(tsplib_length("cop/tsplib/rd400.tsp"), 1.005 * 15281);
    cr_assert_leq(tsplib_length("cop/tsplib/pcb442.tsp"), 1.005 * 50778);
}
