// The fixed tour with the best expected score that simulated annealing finds.
#pragma once

#include "solvers/planner/planner.h"

// A Solver's `search`. The job's settings are PlannerSettings.
MUST_USE bool tour_search(Job *job, Solution *best, Error *error);
