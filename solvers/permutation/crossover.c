#include "solvers/permutation/crossover.h"

#include "solvers/permutation/permutation.h"

#include <string.h>

Stretch stretch_random(int size, Pcg32 *rng) {
    int a = pcg32_below(rng, size);
    int b = pcg32_below(rng, size);
    return a < b ? (Stretch){a, b + 1} : (Stretch){b, a + 1};
}

void crossover_cycle(Parents parents, int start, int *child) {
    int positions[PERMUTATION_MAX_SIZE];
    permutation_invert(parents.first, parents.size, positions);
    memcpy(child, parents.second, (size_t)parents.size * sizeof *child);
    int at = start;
    do {
        child[at] = parents.first[at];
        at = positions[parents.second[at]];
    } while (at != start);
}

// Copies the kept genes of the first parent, then fills the gaps from the second. Reading and
// writing both begin at `start`.
static void keep_and_fill(Parents parents, const bool *kept, int start, int *child) {
    bool taken[PERMUTATION_MAX_SIZE];
    for (int i = 0; i < parents.size; i++) {
        taken[parents.first[i]] = kept[i];
        child[i] = parents.first[i];
    }
    int gap = start;
    for (int i = start; i < start + parents.size; i++) {
        int gene = parents.second[i % parents.size];
        if (!taken[gene]) {
            while (kept[gap % parents.size]) {
                gap++;
            }
            child[gap++ % parents.size] = gene;
        }
    }
}

static void keep_stretch_and_fill(Parents parents, Stretch stretch, int start, int *child) {
    bool kept[PERMUTATION_MAX_SIZE];
    for (int i = 0; i < parents.size; i++) {
        kept[i] = i >= stretch.begin && i < stretch.end;
    }
    keep_and_fill(parents, kept, start, child);
}

void crossover_position(Parents parents, const bool *kept, int *child) {
    keep_and_fill(parents, kept, 0, child);
}

void crossover_order(Parents parents, Stretch kept, int *child) {
    keep_stretch_and_fill(parents, kept, kept.end, child);
}

void crossover_non_wrapping(Parents parents, Stretch kept, int *child) {
    keep_stretch_and_fill(parents, kept, 0, child);
}

void crossover_alternating(Parents parents, int *child) {
    bool taken[PERMUTATION_MAX_SIZE];
    memset(taken, 0, (size_t)parents.size * sizeof *taken);
    int filled = 0;
    for (int turn = 0; filled < parents.size; turn++) {
        int gene = (turn % 2 ? parents.second : parents.first)[turn / 2];
        if (!taken[gene]) {
            taken[gene] = true;
            child[filled++] = gene;
        }
    }
}
