#include "solvers/permutation/permutation.h"

#include <stdlib.h>
#include <string.h>

void permutation_identity(int *genes, int size) {
    for (int i = 0; i < size; i++) {
        genes[i] = i;
    }
}

void permutation_random(int *genes, int size, Pcg32 *rng) {
    permutation_identity(genes, size);
    pcg32_shuffle(rng, genes, size);
}

int permutation_find(const int *genes, int gene) {
    int position = 0;
    while (genes[position] != gene) {
        position++;
    }
    return position;
}

void permutation_invert(const int *genes, int size, int *positions) {
    for (int i = 0; i < size; i++) {
        positions[genes[i]] = i;
    }
}

static int compare_keys(const void *left, const void *right, void *context) {
    const double *keys = context;
    int a = *(const int *)left;
    int b = *(const int *)right;
    if (keys[a] != keys[b]) {
        return keys[a] < keys[b] ? -1 : 1;
    }
    return a - b;
}

void permutation_sort(int *indices, int count, const double *keys) {
    qsort_r(indices, (size_t)count, sizeof *indices, compare_keys, (void *)keys);
}

void permutation_move(int *genes, int from, int to) {
    int gene = genes[from];
    if (from < to) {
        memmove(genes + from, genes + from + 1, (size_t)(to - from) * sizeof gene);
    } else {
        memmove(genes + to + 1, genes + to, (size_t)(from - to) * sizeof gene);
    }
    genes[to] = gene;
}

void permutation_reverse(int *genes, int first, int last) {
    for (; first < last; first++, last--) {
        permutation_swap(genes, first, last);
    }
}
