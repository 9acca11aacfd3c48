// Simulated annealing over orders (see order_value.h).
#pragma once

#include "solvers/framework/job.h"
#include "solvers/planner/values.h"

// Gives the values of the best order that it finds within `work`, or before `share` of the job's
// time limit has passed. Call values_free even after a failure.
MUST_USE bool order_search(Job *job, const Terrain *terrain, double work, double share,
                           Values *values, Error *error);
