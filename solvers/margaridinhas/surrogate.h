// The mixed-integer surrogate. It knows nothing of time: it picks the route with the most prize
// plus estimated penalty, and learns what to avoid from penalties on arcs and from cuts.
//
// Its routes list genes, and end with the depot's.
#pragma once

#include "solvers/blackbox/genome.h"
#include "solvers/mip/mip.h"

typedef struct {
    int from;
    int to;
    double prize;
    double penalty; // the mean of the shares that were registered
    int shares;
} Arc;

typedef struct {
    int size;     // of the genome
    Buffer arcs;  // Arc; arc i is column i
    int *columns; // size x size: each arc's column, or -1 where it was dropped
    int size_row;
    Mip mip;
    double *values;

    // These are open at first, so that every answer is exact. Set them at any time.
    MipLimits limits;
    int rounds;      // of cutting subtours, after which the depot's cycle is the answer; or 0
    double deadline; // by stopwatch_now
} Surrogate;

// Drops each arc that, at its slowest, is late even from the opening of its origin's window.
MUST_USE bool surrogate_create(Surrogate *surrogate, const Opswtw *instance, const Genome *genome,
                               Error *error);

// The best route of at most `max_arcs`. `route` has room for the genome. It is the depot alone when
// no route is left, or none was found within the limits.
MUST_USE bool surrogate_propose(Surrogate *surrogate, int max_arcs, int *route, Error *error);

// No route of at most `max_arcs` that is not cut has more prize than this.
MUST_USE bool surrogate_bound(Surrogate *surrogate, int max_arcs, double *bound, Error *error);

// Divides a route's simulated penalty, which is at most 0, equally among its arcs.
void surrogate_learn(Surrogate *surrogate, const int *route, double penalty);

// Forbids a feasible route; or, for an infeasible one, every route that begins as it does.
void surrogate_cut(Surrogate *surrogate, const int *route, bool feasible);

void surrogate_free(Surrogate *surrogate);
