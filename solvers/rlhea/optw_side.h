// RLHEA on a tour with time windows: the cost is the score lost, and the excess is lateness.
#pragma once

#include "solvers/rlhea/side.h"
#include "solvers/windows/timetable.h"

// Customer c is node c + 1.
typedef struct {
    RlheaSide base;
    Pcg32 *rng;
    Timetable table;
    double travel_toll;
    int *next; // by customer, and for the depot
    int *order;
} RlheaOptwSide;

MUST_USE bool rlhea_optw_side_init(RlheaOptwSide *side, const Optw *instance, Pcg32 *rng,
                                   Arena *arena, Error *error);

// Adds the tour, less what makes it late, to an empty solution.
MUST_USE bool rlhea_optw_side_solution(RlheaOptwSide *side, const int *links, Solution *solution,
                                       Error *error);
