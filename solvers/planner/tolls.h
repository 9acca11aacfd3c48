// Lagrange multipliers for the rule that a site is visited once.
//
// Let a vehicle visit a site as often as it likes, charge it a toll for each visit, and refund each
// site's toll once. A real policy then loses nothing, so the best relaxed policy is an upper bound,
// whatever the tolls. Good tolls make it a low one.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/planner/terrain.h"

// Suggests each site's toll, from 0 to its prize, in rounds that take about `work` in all. The
// terrain must have none yet.
MUST_USE bool tolls_find(const Job *job, const Terrain *terrain, int rounds, double work,
                         double *tolls, Error *error);
