// One run of `tourney train`.
#pragma once

#include "client/client.h"
#include "solvers/framework/progress.h"

#include <stdint.h>

typedef struct {
    const void *settings; // the struct of Solver.training_parameters
    uint64_t seed;
    int threads;
    double time_limit;  // seconds for the whole run, or 0 for none
    double started;     // by stopwatch_now
    const char *output; // the folder, which exists, for the model, checkpoints and curves
    bool resume;        // continue from the checkpoint in `output`
    Client *client;     // a method that sends nothing needs no server
    Progress *progress; // may be NULL
} Training;

// Whether the time is up or Ctrl-C was pressed. Then save the work, and return with success.
bool training_should_stop(const Training *training);
