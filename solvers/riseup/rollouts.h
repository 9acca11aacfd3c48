// Monte Carlo rollouts: the policy's best few moves are each played to the end, on our own model of
// the noise, and the one with the best mean is taken.
#pragma once

#include "solvers/learning/track2.h"

typedef struct {
    int count;            // rollouts of each candidate
    int candidates;       // the most probable moves that are tried,
    int first_candidates; // and as many in the first few decisions
} RolloutOptions;

typedef struct Rollouts Rollouts;

// It borrows the pilot.
MUST_USE Rollouts *rollouts_create(Pilot *pilot, const RolloutOptions *options, Pcg32 *rng,
                                   Error *error);

// Replaces the moves that pilot_choose has just made.
MUST_USE bool rollouts_choose(Rollouts *rollouts, Error *error);

// Accepts NULL.
void rollouts_destroy(Rollouts *rollouts);
