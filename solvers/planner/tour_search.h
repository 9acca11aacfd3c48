// The fixed tour with the best expected score that simulated annealing finds.
#pragma once

#include "solvers/planner/planner.h"
#include "solvers/planner/tour_moves.h"

// `best->sites` needs room for every site.
MUST_USE bool tour_search_draft(const Job *job, const Terrain *terrain, double work, Draft *best,
                                Error *error);

// A Solver's `search`. The job's settings are PlannerSettings.
MUST_USE bool tour_search(Job *job, Solution *best, Error *error);
