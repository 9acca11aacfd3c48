// RLHEA's main loop, for any side.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/rlhea/population.h"

// Searches until the generations are done or the job should stop. `best` gets the best solution,
// which may be infeasible, in memory of the arena's.
MUST_USE bool rlhea_evolve(Job *job, RlheaSide *side, Individual *best, Arena *arena, Error *error);
