// HEA on a tour with time windows: each customer is a cluster of its own.
#pragma once

#include "solvers/hea/side.h"
#include "solvers/windows/timetable.h"

// A selection's tour holds its customers in order, without the depot.
typedef struct {
    HeaSide base;
    Timetable table;
} HeaOptwSide;

MUST_USE bool hea_optw_side_init(HeaOptwSide *side, const Optw *instance, Arena *arena,
                                 Error *error);
