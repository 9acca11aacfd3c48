// DQN-HH on the capacitated team orienteering problem. Its states are Teams.
#pragma once

#include "solvers/dqn_hh/exchange.h"
#include "solvers/dqn_hh/team_moves.h"
#include "solvers/tsp/lin_kernighan.h"

typedef struct {
    DqnSide base;
    Job *job;
    const DqnSettings *settings;
    Field field;

    TspGraph graph; // of one route
    TspTour tour;
    LinKernighan lk;
    int64_t *polished; // by route: the version that Lin-Kernighan last left

    Offer *offers;
    Slack *slack;
    int *routes;  // in random order
    double *keys; // by node
    bool *pushed; // by node: whether the program has just inserted it
} CtopSide;

MUST_USE bool ctop_side_init(CtopSide *side, Job *job, Arena *arena, Error *error);

// The charges for time and load. With a `share` of 1 they would take the team's whole profit, and
// the scarcer of the two bears more of it; with 0, time only breaks ties.
Prices ctop_side_prices(const CtopSide *side, const Team *team, double share);

// As DqnSide.intensify.
MUST_USE bool ctop_side_intensify(DqnSide *base, DqnState *state, bool exchange, Error *error);

// Adds the routes to an empty solution.
MUST_USE bool ctop_side_solution(const CtopSide *side, const DqnState *state, Solution *solution,
                                 Error *error);
