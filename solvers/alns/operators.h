// The destroy and repair operators of ALNS.
#pragma once

#include "solvers/alns/alns.h"

// Node numbers, from the depot to the depot, with room for every node.
typedef struct {
    int *nodes;
    int length;
} AlnsTour;

static inline Route alns_route(const AlnsTour *tour) {
    return (Route){tour->nodes, tour->length};
}

// Each removes `count` customers, which the tour has.
void alns_remove_random(AlnsTour *tour, int count, Pcg32 *rng);
void alns_remove_sequence(AlnsTour *tour, int count, Pcg32 *rng);

typedef enum {
    REPAIR_DISTANCE, // inserts at the smallest detour, come what may
    REPAIR_PRIZE,    // where the simulated score gains most, if it gains
    REPAIR_RATIO,    // where it gains most for the time that it adds, if it gains
    REPAIR_COUNT,
} AlnsRepair;

// Offers the candidates, which are unvisited nodes, one after another. Simulations run on the
// noise of `seed`.
MUST_USE bool alns_repair(const Job *job, AlnsRepair repair, Route candidates, uint32_t seed,
                          AlnsTour *tour, Error *error);
