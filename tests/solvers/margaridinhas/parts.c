#include "../blackbox/fixture.h"
#include "solvers/margaridinhas/genetic.h"
#include "solvers/margaridinhas/iterative.h"
#include "solvers/margaridinhas/surrogate.h"

#include <criterion/criterion.h>

extern const Solver margaridinhas_solver;
static Error error;

// Gene 1 can only come first. Genes 2 and 3 may come in either order, and so make a subtour.
static const OpswtwNode nodes[] = {
    {.closes = 900},
    {.x = 10, .closes = 20, .prize = 0.1},
    {.x = 20, .opens = 50, .closes = 200, .prize = 0.4},
    {.x = 30, .opens = 50, .closes = 200, .prize = 0.8},
};

static Genome genome = {4, {1, 2, 3, 4}, {0, 0, 1, 2, 3}};
static Surrogate surrogate;
static int route[4];

static void open_surrogate(void) {
    assert_ok(surrogate_create(&surrogate, fixture_line(nodes, 4, 500), &genome, &error));
}

static void close_surrogate(void) {
    surrogate_free(&surrogate);
}

static const int *propose(int max_arcs) {
    assert_ok(surrogate_propose(&surrogate, max_arcs, route, &error));
    return route;
}

static double bound(int max_arcs) {
    double value = 0;
    assert_ok(surrogate_bound(&surrogate, max_arcs, &value, &error));
    return value;
}

TestSuite(surrogate, .init = open_surrogate, .fini = close_surrogate);

Test(surrogate, the_bound_grows_with_the_size_of_routes) {
    cr_assert_float_eq(bound(2), 0.8, 1e-6);
    cr_assert_float_eq(bound(3), 1.2, 1e-6);
    cr_assert_float_eq(bound(4), 1.3, 1e-6);
    cr_assert_eq(propose(4)[0], 1);
}

Test(surrogate, feasible_cuts_list_the_routes_best_first_and_spare_longer_ones) {
    for (int gene = 3; gene >= 1; gene--) {
        propose(2);
        assert_ints(route, gene, 0);
        surrogate_cut(&surrogate, route, true);
    }
    cr_assert_eq(propose(2)[0], 0);
    cr_assert_float_eq(bound(4), 1.3, 1e-6);
}

Test(surrogate, an_infeasible_cut_forbids_every_route_that_begins_so) {
    surrogate_cut(&surrogate, (const int[]){1, 0}, false);
    cr_assert_float_eq(bound(4), 1.2, 1e-6);
}

Test(surrogate, penalties_are_mean_shares_and_steer_routes_but_not_the_bound) {
    surrogate_learn(&surrogate, (const int[]){3, 0}, -0.6);
    cr_assert_eq(propose(2)[0], 2);
    cr_assert_float_eq(bound(2), 0.8, 1e-6);
    surrogate_learn(&surrogate, (const int[]){3, 0}, 0);
    cr_assert_eq(propose(2)[0], 3);
}

Test(surrogate, a_subtour_is_cut_however_much_it_pays) {
    // The best flow is now the tour of gene 1 beside the cycle of genes 2 and 3.
    surrogate_learn(&surrogate, (const int[]){2, 0}, -0.2);
    surrogate_learn(&surrogate, (const int[]){3, 0}, -0.4);
    propose(4);
    assert_ints(route, 1, 3, 2, 0);
}

Test(genetic, a_knockout_keeps_the_winner_of_each_bracket) {
    int entrants[] = {0, 1, 2, 3, 4, 5, 6, 7};
    genetic_knockout(entrants, 8, 2, (const double[]){1, 2, 3, 9, 8, 4, 0, 7});
    assert_ints(entrants, 3, 5);
    int odd[] = {0, 1, 2, 3, 4};
    genetic_knockout(odd, 5, 4, (const double[]){1, 0, 0, 0, 2});
    assert_ints(odd, 4, 1, 2, 3);
}

TestSuite(margaridinhas, .init = fixture_start, .fini = fixture_stop);

Test(margaridinhas, the_iterative_approach_grows_to_the_best_route_that_is_feasible) {
    // A tour that ends at gene 3 is often over this limit.
    const Opswtw *instance = fixture_line(nodes, 4, 80);
    Job job = fixture_job(&margaridinhas_solver, NULL, instance, 1);
    Solution tours = {0};
    assert_ok(iterative_search(&job, &genome, (WarmStart){1, 0.2, 1000}, 1, &tours, &error));
    cr_assert(fixture_same_route(solution_route(&tours, 0), ROUTE(1, 2, 4, 3, 1)));
    solution_free(&tours);
}

Test(margaridinhas, crossover_alone_joins_the_halves_of_two_warm_starts) {
    enum {
        SIZE = 9
    };
    OpswtwNode chain[SIZE] = {{.closes = 900}};
    for (int i = 1; i < SIZE; i++) {
        chain[i] = (OpswtwNode){.x = i, .opens = 20 * i, .closes = 20 * i + 9, .prize = 1};
    }
    Job job = fixture_job(&margaridinhas_solver,
                          "population=200 parents=20 archived_parents=10 generations=20 "
                          "generation_samples=1 mutation=0",
                          fixture_line(chain, SIZE, 500), 1);
    assert_ok(genome_screen(&genome, &job, 0, NULL, 0, &error));
    Solution seeds = {0};
    assert_ok(solution_add_route(&seeds, ROUTE(1, 2, 3, 4, 5, 1), &error));
    assert_ok(solution_add_route(&seeds, ROUTE(1, 6, 7, 8, 9, 1), &error));
    TourArchive archive = {0};
    assert_ok(genetic_search(&job, &genome, &seeds, 1, &archive, &error));
    int best = -1;
    cr_assert_eq(tour_archive_best(&archive, 1, 1, &best), 1);
    cr_assert_eq(tour_archive_record(&archive, best)->score, SIZE - 1);
    cr_assert(tour_archive_record(&archive, best)->samples > 1);
    tour_archive_free(&archive);
    solution_free(&seeds);
}
