// The simulation-based loop for stochastic travel times, from section 7 of the paper.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/hea/cop_side.h"

// Runs HEA on drawn travel times again and again, and keeps the richest tour that is on time in
// enough simulations. `best` has had selection_init. The side is left with the last draw.
MUST_USE bool hea_try_scenarios(Job *job, CopSide *side, Selection *best, Arena *arena,
                                Error *error);
