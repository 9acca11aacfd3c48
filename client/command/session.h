// A solver and a competition, made ready from the command line: the start of solve and of bound.
#pragma once

#include "client/command/command.h"
#include "solvers/framework/run.h"

typedef bool SessionTask(Invocation *invocation, Run *run, Error *error);

// Opens the run, gives it to `task`, and closes it.
MUST_USE bool session_run(Invocation *invocation, const Solver *solver, SessionTask *task,
                          Error *error);

// Fails if Ctrl-C came before any instance was finished, and says so if it came before all were.
MUST_USE bool session_check_coverage(Invocation *invocation, const Run *run, Error *error);
