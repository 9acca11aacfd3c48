// DQN-HH on one route with time windows. Waiting stands for the load, and a descent over the
// order for Lin-Kernighan, which knows no windows.
#pragma once

#include "solvers/dqn_hh/exchange.h"
#include "solvers/dqn_hh/side.h"
#include "solvers/windows/timetable.h"

typedef struct {
    DqnSide base;
    Job *job;
    const DqnSettings *settings;
    Timetable table;
    double day; // the depot's window, in ticks
    double slight_toll;
    bool *barred; // by node
    Offer *offers;
} DqnOptwSide;

MUST_USE bool dqn_optw_side_init(DqnOptwSide *side, Job *job, Arena *arena, Error *error);

// Adds the tour to an empty solution.
MUST_USE bool dqn_optw_side_solution(const DqnState *state, Solution *solution, Error *error);
