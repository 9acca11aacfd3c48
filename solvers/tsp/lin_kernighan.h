// Lin-Kernighan with Or-opt, on neighbour lists. It looks only at nodes that are awake (the
// opposite of a don't-look bit), so mending a good tour after a small change costs little.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/tsp/tour.h"

typedef struct {
    const TspGraph *graph;
    int64_t work; // the nodes looked at so far: a clock that is the same on every machine

    int *stack; // of the nodes that are awake
    int stacked;
    bool *awake;
    int *legs;
    TspTour kicked;
} LinKernighan;

// For tours whose capacity is the graph's present size.
MUST_USE bool lk_init(LinKernighan *lk, const TspGraph *graph, Arena *arena, Error *error);

void lk_wake(LinKernighan *lk, int node);
void lk_wake_all(LinKernighan *lk, const TspTour *tour);

// Improves the tour until no node is awake.
void lk_descend(LinKernighan *lk, TspTour *tour);

// Tries double bridges, each followed by a descent, until the tour is no longer than `enough`.
void lk_kick(LinKernighan *lk, TspTour *tour, int kicks, int64_t enough, Pcg32 *rng);

// Makes `into` the tour `from`, which is not empty, with each of the absent `nodes` at its cheapest
// place, and wakes them. It gives up, leaving `into` unusable, once the length passes `most`.
bool lk_insert(LinKernighan *lk, TspTour *into, const TspTour *from, const int *nodes, int count,
               int64_t most);

// Takes nodes out of the tour, and wakes those beside the gaps.
void lk_remove(LinKernighan *lk, TspTour *tour, const int *nodes, int count);
