// Turns a solver's hooks into an entry, in whichever mode the competition has.
#pragma once

#include "solvers/framework/run.h"

// A RunTask. In `live` mode it plays the instance in the run's attempt.
MUST_USE bool solving_task(const Run *run, Job *job, RunResult *result, Error *error);

// Writes the finished results as a file to submit: the Track 2 file in `replay` mode, and otherwise
// a JSON object from instance name to solution (in `live` mode, to the tours played).
MUST_USE bool solving_write_entry(const Run *run, Spool *file, Error *error);
