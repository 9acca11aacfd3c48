// Self-adaptive variation, after the mixed-integer evolution strategy: an individual carries the
// operators and the mutation rate that make its children, and these evolve with it.
#pragma once

#include "solvers/permutation/crossover.h"
#include "solvers/zli/settings.h"

typedef enum {
    CROSSOVER_CYCLE,
    CROSSOVER_ORDER,
    CROSSOVER_POSITION,
    CROSSOVER_ALTERNATING,
    CROSSOVER_COUNT,
} Crossover;

typedef enum {
    MUTATION_SWAP,
    MUTATION_INSERT,
    MUTATION_COUNT,
} Mutation;

typedef struct {
    Crossover crossover;
    Mutation mutation;
    double rate; // mutations a gene, on 1/size..1
} Strategy;

Strategy strategy_random(int size, Pcg32 *rng);

// Recombines two strategies and mutates the result.
Strategy strategy_inherit(Strategy first, Strategy second, int size, const ZliSettings *settings,
                          Pcg32 *rng);

// A mutation changes the active part of a chromosome, and leaves it at least two customers. So the
// size is at least 3.
void variation_mutate(Mutation mutation, int *chromosome, int size, Pcg32 *rng);

// Crosses the parents, then mutates the child.
void variation_breed(Strategy strategy, Parents parents, Pcg32 *rng, int *child);
