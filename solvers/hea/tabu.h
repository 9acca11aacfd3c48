// HEA's solution-based tabu search, and the probabilities that thin out its neighbourhoods.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/hea/settings.h"
#include "solvers/hea/side.h"

enum {
    HASH_VECTORS = 3,
};

typedef struct {
    int at[HASH_VECTORS];
} Hashes;

typedef struct {
    Job *job;
    const HeaSettings *settings;
    HeaSide *side;
    double record; // the greatest profit so far
    double *keep;  // by cluster: the chance that adding it is tried; dropping has the rest

    int *by_profit; // the clusters, richest first
    Hashes *weights;
    uint8_t *vectors[HASH_VECTORS]; // of bits
    Buffer *marked;                 // Hashes: those of this search, to clear after it
    Selection current;
    TspTour spare;
} TabuSearch;

MUST_USE bool tabu_init(TabuSearch *search, Job *job, HeaSide *side, Arena *arena, Error *error);

// Starts with no cluster.
MUST_USE bool selection_init(Selection *selection, HeaSide *side, Arena *arena, Error *error);
void selection_clear(Selection *selection, HeaSide *side);
void selection_copy(Selection *into, const Selection *from, const HeaSide *side);

// Adds the cluster or drops it, if a feasible tour is found for that.
bool tabu_toggle(TabuSearch *search, Selection *selection, int cluster);

// Replaces the selection with the best that a search from it meets.
MUST_USE bool tabu_improve(TabuSearch *search, Selection *selection, Error *error);

// Rewards what a search left as it was, and compensates what it changed.
void tabu_learn(TabuSearch *search, const bool *before, const bool *after);
