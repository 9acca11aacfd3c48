// HEA's population and its operators, for any side.
#pragma once

#include "solvers/hea/tabu.h"

// Searches until the generations are done or the job should stop. `best` has had selection_init.
MUST_USE bool hea_evolve(Job *job, HeaSide *side, Selection *best, Error *error);
