// How far a state is from the nearest one visited, among those with its locality-sensitive hash:
// the signs of its products with random vectors.
#pragma once

#include "base/arena.h"
#include "sim/random/pcg32.h"

enum {
    MOST_HASHES = 64,
};

typedef struct {
    int width;
    int hashes;
    float *planes;

    int capacity;
    int count;
    const float **states; // not owned
    uint64_t *codes;
    int *earlier; // the state before each in its bucket, or -1
    int *latest;  // by bucket
} Novelty;

MUST_USE bool novelty_init(Novelty *novelty, int width, int hashes, int capacity, Pcg32 *rng,
                           Arena *arena, Error *error);
void novelty_clear(Novelty *novelty);

// There must be room, and the features must stay where they are until it is cleared.
void novelty_visit(Novelty *novelty, const float *features);

// INFINITY if no visited state shares the hash.
double novelty_distance(const Novelty *novelty, const float *features);
