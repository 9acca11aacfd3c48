// The search of DQN-HH, for any side: the paper's Algorithm 1.
#pragma once

#include "base/arena.h"
#include "solvers/dqn_hh/side.h"

// Trains a network on the instance, then lets it choose moves until the iterations are done or the
// job should stop. Returns the best state, in memory of the arena's.
MUST_USE DqnState *dqn_search(Job *job, DqnSide *side, Arena *arena, Error *error);
