// O'Neill's pcg32 (XSH-RR 64/32): the generator for solvers, tests and new instance generators.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
    uint64_t increment;
} Pcg32;

static inline uint32_t pcg32_next(Pcg32 *rng) {
    uint64_t old = rng->state;
    rng->state = old * 6364136223846793005ULL + rng->increment;
    uint32_t shifted = (uint32_t)(((old >> 18) ^ old) >> 27);
    uint32_t rotation = (uint32_t)(old >> 59);
    return (shifted >> rotation) | (shifted << (-rotation & 31));
}

Pcg32 pcg32_seeded(uint64_t seed, uint64_t stream);

// Uniform on 0..bound-1, without bias. The bound is at least 1.
int pcg32_below(Pcg32 *rng, int bound);

// Uniform on [0, 1).
double pcg32_uniform(Pcg32 *rng);

// Normal, with mean 0 and deviation 1.
double pcg32_normal(Pcg32 *rng);

void pcg32_shuffle(Pcg32 *rng, int *items, int count);
