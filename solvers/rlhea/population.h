// RLHEA's population, kept good and varied, and its memory of recent local optima.
#pragma once

#include "base/arena.h"
#include "solvers/rlhea/settings.h"
#include "solvers/rlhea/side.h"

typedef struct {
    int *links;
    Standing standing;
} Individual;

typedef struct {
    const RlheaSettings *settings;
    int customers;
    int size;
    Individual *members; // oldest first, with room for one too many
    int *distances;      // between members, in rows of `population` + 1

    Individual *memory; // a ring
    int64_t remembered;
} RlheaPopulation;

MUST_USE bool individual_init(Individual *individual, int customers, Arena *arena, Error *error);
void individual_copy(Individual *into, const Individual *from, int customers);

// Less excess first, then less cost.
bool standing_is_better(Standing a, Standing b);

MUST_USE bool rlhea_population_init(RlheaPopulation *population, const RlheaSettings *settings,
                                    int customers, Arena *arena, Error *error);

// Adds a copy unless there is one, and then evicts the least fit member if there are too many.
void rlhea_population_offer(RlheaPopulation *population, const Individual *newcomer);

// Removes half of the members at random, but not the best.
void rlhea_population_halve(RlheaPopulation *population, Pcg32 *rng);

void rlhea_remember(RlheaPopulation *population, const Individual *optimum);

// One from the older half of the memory, which is not empty.
const Individual *rlhea_recall(const RlheaPopulation *population, Pcg32 *rng);
