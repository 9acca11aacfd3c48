// What solve, bound and train read from the command line alike.
#pragma once

#include "client/command/command.h"
#include "solvers/solver.h"

// The solver that the SOLVER operand names.
MUST_USE const Solver *given_solver(Invocation *invocation, Error *error);

// The defaults, then the "timed" preset under a time limit, then --preset, then each --param.
// Release the settings with free().
MUST_USE void *given_settings(Invocation *invocation, const ParameterTable *table, Error *error);
