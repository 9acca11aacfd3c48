// RL-SOVND: a variable neighbourhood descent whose order Q-learning chooses, with a penalty that
// swings it across the boundary of feasibility.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/rlhea/settings.h"
#include "solvers/rlhea/side.h"

enum {
    EXPLORED_STATES = 1 << NEIGHBOURHOODS, // the sets of neighbourhoods that have just failed
};

// Give it its `job` and `side`, and a `record` of INFINITY; the tables start at 0.
typedef struct {
    Job *job;
    RlheaSide *side;
    double record; // the least feasible cost so far
    double q[EXPLORED_STATES][NEIGHBOURHOODS];
    double rewards[EXPLORED_STATES][NEIGHBOURHOODS];
} RlheaDescent;

// Improves the side's solution. `links` gets the best feasible one met or, failing that, the last.
Standing rlhea_descend(RlheaDescent *descent, int *links);
