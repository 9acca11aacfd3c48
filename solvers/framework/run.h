// One solver over the instances of one competition.
#pragma once

#include "client/competition.h"
#include "solvers/solver.h"

typedef struct {
    const Solver *solver;
    const void *settings;
    const char *instances; // shell patterns with commas between, or NULL for all
    uint64_t seed;
    int threads;
    double time_limit; // seconds an instance, or 0 for none
} RunOptions;

// What became of one instance.
typedef struct {
    const char *name;
    int n_nodes;
    bool finished;
    Solution solution; // in `replay` and `live` mode, one tour for all episodes or one for each
    Bound bound;
} RunResult;

typedef struct {
    RunOptions options;
    const RemoteCompetition *competition;
    const char *attempt; // the id of the live attempt to play, or NULL
    void *model;
    RunResult *results;
    size_t count;
    atomic_size_t finished;
} Run;

// Chooses the instances and loads the model. Close the run afterwards, even if this fails.
MUST_USE bool run_open(Run *run, const RemoteCompetition *competition, RunOptions options,
                       Error *error);
void run_close(Run *run);

typedef bool RunTask(const Run *run, Job *job, RunResult *result, Error *error);

// Gives each instance a job. With fewer instances than threads, the jobs share the threads out.
// No job starts after a failure or Ctrl-C, and the finished results stay.
MUST_USE bool run_each(Run *run, RunTask *task, Error *error);
