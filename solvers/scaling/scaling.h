// Opens OPSWTW to a search for OPTW. A leg takes between nothing and its distance, so a tour that
// is planned on the whole distances is safe but timid, and one planned on their means is often
// late. The search runs with several factors in between, and check_solution tells which was best.
#pragma once

#include "sim/opswtw/instance.h"
#include "sim/optw/instance.h"
#include "solvers/solver.h"

// For a solver whose settings have an `int factors`.
#define FACTORS_PARAMETER(Struct, value)           \
    INT_PARAMETER(Struct, factors, value, 1, 1000, \
                  "On opswtw: how many scales of travel time to try, from 1 down to 0.5")

typedef bool OptwSearch(Job *job, Solution *best, Error *error);

// On an OPTW instance this is `search` itself. On OPSWTW, the factors share the job's time.
MUST_USE bool search_scaled(Job *job, OptwSearch *search, int factors, Solution *best,
                            Error *error);

// The instance with each leg taking `factor` times its longest time, in either direction. It writes
// to `matrix`, which has room for n * n times and must outlive it.
MUST_USE Optw *scaled_instance(const Opswtw *instance, double factor, OptwTime *matrix,
                               Error *error);
