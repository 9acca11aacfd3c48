// Backward dynamic programming over a space.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/planner/values.h"

// Finds the value of the start, or NaN if the job had to stop first. Unless `kept` is NULL, it
// receives the value of every state.
//
// A site that is not remembered can be visited again. If such a site has a prize above its toll, no
// leg from another may be instant (grid_legs.h), or the prize could be taken without end.
MUST_USE bool sweep_run(const Job *job, const Terrain *terrain, const Space *space, Values *kept,
                        double *at_start, Error *error);
