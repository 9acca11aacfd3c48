// The planner: dynamic programming for OPSWTW. docs/solvers/planner.md has the method.
#pragma once

#include "solvers/solver.h"

#define WORK_UNIT 1e6 // values computed; about a millisecond

// Budgets for one instance, in WORK_UNITs.
typedef struct {
    double policy_work;
    double order_work;
    double tour_work;
    double bound_work;
} PlannerSettings;

extern const Solver planner_solver;
