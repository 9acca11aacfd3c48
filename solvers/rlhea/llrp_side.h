// RLHEA on the latency location routing problem: its starts, repairs and mutations.
#pragma once

#include "solvers/rlhea/neighbourhoods.h"
#include "solvers/rlhea/settings.h"

typedef struct {
    RlheaSide base;
    Pcg32 *rng;
    bool screening;
    Fleet fleet;
    Neighbourhoods neighbourhoods;
    double *times_open; // by node: in how many local optima a depot had a route
    double *keys;       // by node
    int *next;          // by customer
} LlrpSide;

MUST_USE bool llrp_side_init(LlrpSide *side, const Llrp *instance, const RlheaSettings *settings,
                             Pcg32 *rng, Arena *arena, Error *error);

// Adds the routes to an empty solution.
MUST_USE bool llrp_side_solution(LlrpSide *side, const int *links, Solution *solution,
                                 Error *error);
