// The Q-network: one small layer shared by the routes, then a dense one over them all.
#pragma once

#include "solvers/dqn_hh/side.h"
#include "solvers/nn/layers.h"

typedef struct {
    Model model;
    int routes;
    Linear per_route;
    Linear hidden;
    Linear output;
} QNetwork;

// Free it with model_free, even if this fails.
MUST_USE bool q_network_init(QNetwork *network, int routes, uint64_t seed, Error *error);

// A row of LOW_LEVEL_MOVES values for each of `count` states, whose features are end to end.
Tensor *q_values(Tape *tape, const QNetwork *network, const float *features, int count,
                 float dropout);
