// An upper bound on the expected score of every policy, or of every fixed tour.
#pragma once

#include "solvers/planner/planner.h"
#include "solvers/planner/terrain.h"

// The job's settings are PlannerSettings. Less work or time gives a weaker bound, never a false
// one.
MUST_USE bool bound_find(const Job *job, OvertimeRule rule, Bound *bound, Error *error);
