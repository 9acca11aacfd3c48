// HEA's routing for the clustered orienteering problem: Lin-Kernighan from the last tour, behind a
// bound and a cache.
#pragma once

#include "sim/cop/instance.h"
#include "solvers/hea/settings.h"
#include "solvers/hea/side.h"
#include "solvers/tsp/lin_kernighan.h"

// The shortest tour found for a selection. Its nodes are in CopSide.cached_orders.
typedef struct {
    uint64_t key;
    int64_t length;
    int size;   // 0 for an empty slot
    int rounds; // of kicks that it has had
} CachedTour;

typedef struct {
    HeaSide base;
    const Cop *instance;
    const HeaSettings *settings;
    Pcg32 *rng;
    int64_t limit;
    TspGraph graph;
    LinKernighan lk;
    int *moved;   // the nodes that a change adds or removes
    bool *needed; // by node

    int slots;
    CachedTour *cache;
    uint16_t *cached_orders;

    int64_t lookups;
    int64_t kick_work;
    double reach; // the excess, as a part of the limit, that is worth a first round of kicks
} CopSide;

// It starts with the instance's distances.
MUST_USE bool cop_side_init(CopSide *side, const Cop *instance, const HeaSettings *settings,
                            Pcg32 *rng, Arena *arena, Error *error);

// Call it after changing `graph.distances`.
void cop_side_reset(CopSide *side);

// Replaces the solution with the tour, from the depot and back.
MUST_USE bool cop_side_solution(const TspTour *tour, Solution *solution, Error *error);
