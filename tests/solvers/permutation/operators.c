#include "../blackbox/fixture.h"
#include "solvers/permutation/crossover.h"
#include "solvers/permutation/levenshtein.h"
#include "solvers/permutation/permutation.h"

#include <criterion/criterion.h>

static const Parents parents = {
    (const int[]){0, 1, 2, 3, 4, 5, 6, 7},
    (const int[]){2, 6, 4, 0, 5, 7, 1, 3},
    8,
};

Test(permutation, moves_give_their_worked_answers) {
    int genes[] = {0, 1, 2, 3, 4};
    permutation_move(genes, 1, 3);
    assert_ints(genes, 0, 2, 3, 1, 4);
    permutation_move(genes, 4, 0);
    assert_ints(genes, 4, 0, 2, 3, 1);
    permutation_reverse(genes, 1, 4);
    assert_ints(genes, 4, 1, 3, 2, 0);
    permutation_sort(genes, 5, (const double[]){5, 1, 5, 0, 2});
    assert_ints(genes, 3, 1, 4, 0, 2);
}

Test(permutation, crossovers_give_their_worked_answers) {
    int child[8];
    crossover_cycle(parents, 1, child);
    assert_ints(child, 2, 1, 4, 0, 5, 7, 6, 3);
    crossover_order(parents, (Stretch){2, 5}, child);
    assert_ints(child, 0, 5, 2, 3, 4, 7, 1, 6);
    crossover_non_wrapping(parents, (Stretch){2, 5}, child);
    assert_ints(child, 6, 0, 2, 3, 4, 5, 7, 1);
    crossover_position(parents, (const bool[8]){[0] = true, [6] = true}, child);
    assert_ints(child, 0, 2, 4, 5, 7, 1, 6, 3);
    crossover_alternating(parents, child);
    assert_ints(child, 0, 2, 1, 6, 4, 3, 5, 7);
}

Test(permutation, levenshtein_counts_the_three_kinds_of_edit) {
    cr_assert_eq(levenshtein_plain(ROUTE(1, 2, 3, 4, 1), ROUTE(1, 2, 3, 4, 1)), 0);
    cr_assert_eq(levenshtein_plain(ROUTE(1, 2, 3, 4, 1), ROUTE(1, 3, 4, 5, 1)), 2);
    cr_assert_eq(levenshtein_plain(ROUTE(1, 2, 3, 4, 1), ROUTE(1, 2, 9, 4, 1)), 1);
    cr_assert_eq(levenshtein_plain(ROUTE(1, 1), ROUTE(1, 5, 6, 7, 1)), 3);
}

Test(permutation, the_fast_levenshtein_distance_agrees_with_the_table) {
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int round = 0; round < 2000; round++) {
        int nodes[2][70];
        for (int i = 0; i < 140; i++) {
            nodes[i / 70][i % 70] = pcg32_below(&rng, 2 + round % 20);
        }
        Route a = {nodes[0], round % 71};
        Route b = {nodes[1], pcg32_below(&rng, 71)};
        double distance = -1;
        levenshtein_row(a, &b, 1, &distance);
        cr_assert_eq(distance, levenshtein_plain(a, b));
    }
}
