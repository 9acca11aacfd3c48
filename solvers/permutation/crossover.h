// Crossovers of two permutations. The caller makes the random choices, so each has a known answer.
#pragma once

#include "sim/random/pcg32.h"

#include <stdbool.h>

typedef struct {
    const int *first;
    const int *second;
    int size;
} Parents;

// The positions from `begin` up to, but without, `end`.
typedef struct {
    int begin;
    int end;
} Stretch;

// A random stretch that is not empty.
Stretch stretch_random(int size, Pcg32 *rng);

// The cycle of positions through `start` comes from the first parent, the rest from the second.
void crossover_cycle(Parents parents, int start, int *child);

// Keeps the first parent's genes where `kept` says, and the others follow the second's order.
void crossover_position(Parents parents, const bool *kept, int *child);

// Keeps a stretch of the first parent. The other genes follow it in the second's order, which is
// read from the end of the stretch and wraps round.
void crossover_order(Parents parents, Stretch kept, int *child);

// The same without wrapping round, so early genes stay early.
void crossover_non_wrapping(Parents parents, Stretch kept, int *child);

// Takes genes from the two parents in turn, and skips those that the child has.
void crossover_alternating(Parents parents, int *child);
