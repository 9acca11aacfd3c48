// Simulated annealing over orders (see order_value.h).
#pragma once

#include "solvers/framework/job.h"
#include "solvers/planner/values.h"

// Gives the values of the best order that it finds. Call values_free even after a failure.
MUST_USE bool order_search(Job *job, const Terrain *terrain, double work, Values *values,
                           Error *error);
