// Permutations of 0..size-1, and the moves that change them.
#pragma once

#include "sim/random/pcg32.h"

enum {
    PERMUTATION_MAX_SIZE = 5000,
};

void permutation_identity(int *genes, int size);
void permutation_random(int *genes, int size, Pcg32 *rng);

// The position of a gene, which must be there.
int permutation_find(const int *genes, int gene);

// Sets positions[gene] for every gene.
void permutation_invert(const int *genes, int size, int *positions);

// Orders any list of indices by rising keys[index], and equal keys by index.
void permutation_sort(int *indices, int count, const double *keys);

static inline void permutation_swap(int *genes, int a, int b) {
    int gene = genes[a];
    genes[a] = genes[b];
    genes[b] = gene;
}

// Takes the gene at `from` to position `to`, and shifts those between.
void permutation_move(int *genes, int from, int to);

// Both ends are included.
void permutation_reverse(int *genes, int first, int last);
