// Beam search (section 4.5 of Gama and Fernandes): it keeps the most probable partial tours of each
// length, and returns the best tour that it met. One beam is the greedy policy.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/learning/network.h"

typedef struct {
    int width;
    // Whether a partial tour gives way to one at the same place that is no later, no poorer and has
    // all its places open. The survivor takes over its probability.
    bool dominance;
} BeamOptions;

// Replaces `best` with the tour, as node numbers from depot to depot. Once the job should stop,
// it finishes with one beam.
MUST_USE bool beam_search(const Job *job, const Network *network, const Map *map,
                          const BeamOptions *options, Solution *best, Error *error);
