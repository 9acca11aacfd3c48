#include "solvers/zli/variation.h"

#include "solvers/permutation/permutation.h"

#include <math.h>

enum {
    LEAST_CUSTOMERS = 2, // screening has tried every shorter tour
};

Strategy strategy_random(int size, Pcg32 *rng) {
    Strategy strategy = {.rate = 1.0 / size};
    strategy.crossover = (Crossover)pcg32_below(rng, CROSSOVER_COUNT);
    strategy.mutation = (Mutation)pcg32_below(rng, MUTATION_COUNT);
    return strategy;
}

Strategy strategy_inherit(Strategy first, Strategy second, int size, const ZliSettings *settings,
                          Pcg32 *rng) {
    Strategy child = strategy_random(size, rng);
    if (!settings->self_adaptation) {
        return child;
    }
    if (pcg32_uniform(rng) >= settings->operator_change) {
        child.crossover = pcg32_below(rng, 2) ? first.crossover : second.crossover;
    }
    if (pcg32_uniform(rng) >= settings->operator_change) {
        child.mutation = pcg32_below(rng, 2) ? first.mutation : second.mutation;
    }
    double rate = (first.rate + second.rate) / 2 * exp(settings->learning_rate * pcg32_normal(rng));
    child.rate = fmin(1, fmax(1.0 / size, rate));
    return child;
}

void variation_mutate(Mutation mutation, int *chromosome, int size, Pcg32 *rng) {
    int depot = permutation_find(chromosome, 0);
    // One end is in the tour or at its depot, and the other is anywhere else.
    int from = pcg32_below(rng, depot + 1);
    int to = (from + 1 + pcg32_below(rng, size - 1)) % size;
    if (mutation == MUTATION_SWAP) {
        permutation_swap(chromosome, from, to);
    } else if (pcg32_below(rng, 2)) {
        permutation_move(chromosome, from, to);
    } else {
        permutation_move(chromosome, to, from);
    }
    depot = permutation_find(chromosome, 0);
    if (depot < LEAST_CUSTOMERS) {
        permutation_move(chromosome, depot, LEAST_CUSTOMERS);
    }
}

static void cross(Crossover crossover, Parents parents, Pcg32 *rng, int *child) {
    if (crossover == CROSSOVER_CYCLE) {
        crossover_cycle(parents, pcg32_below(rng, parents.size), child);
    } else if (crossover == CROSSOVER_ORDER) {
        crossover_order(parents, stretch_random(parents.size, rng), child);
    } else if (crossover == CROSSOVER_POSITION) {
        bool kept[PERMUTATION_MAX_SIZE];
        for (int i = 0; i < parents.size; i++) {
            kept[i] = pcg32_next(rng) & 1;
        }
        crossover_position(parents, kept, child);
    } else {
        crossover_alternating(parents, child);
    }
}

void variation_breed(Strategy strategy, Parents parents, Pcg32 *rng, int *child) {
    cross(strategy.crossover, parents, rng, child);
    for (long i = lround(strategy.rate * parents.size); i > 0; i--) {
        variation_mutate(strategy.mutation, child, parents.size, rng);
    }
}
