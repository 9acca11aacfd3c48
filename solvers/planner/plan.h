// A policy for one instance: the best that the budget allows.
#pragma once

#include "solvers/planner/planner.h"
#include "solvers/planner/values.h"

// What the policy is the best of, from the widest class to the narrowest.
typedef enum {
    PLAN_EXACT,   // all policies, tick by tick
    PLAN_WHOLE,   // on a grid, those that choose among the sites that can still plausibly pay, and
                  // a few waypoints
    PLAN_TRIMMED, // the same, with each site on offer for only part of its window
    PLAN_ORDER,   // those that keep to one order
} PlanKind;

typedef struct {
    Terrain terrain;
    Values values;
    PlanKind kind;
} Plan;

// The job's settings are PlannerSettings. There is a plan even if the job has to stop early.
MUST_USE Plan *plan_create(Job *job, Error *error);
void plan_destroy(Plan *plan);
