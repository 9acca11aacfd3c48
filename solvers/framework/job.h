// A solver's work on one instance, with all that it may use.
//
// One seed with an iteration budget must give one result at any thread count. So draw from `rng`
// on one thread, and give each parallel task job_rng(job, task), never a generator a worker.
#pragma once

#include "client/check.h"
#include "sim/random/pcg32.h"
#include "solvers/framework/progress.h"

typedef struct {
    const Instance *instance;
    const void *settings; // the solver's own struct
    const void *model;    // from Solver.load, shared by all jobs
    uint64_t seed;        // from --seed and the instance's name
    Pcg32 rng;
    int threads;       // for parallel_for within this job
    double time_limit; // seconds, or 0 for none
    double started;    // by stopwatch_now
    bool fixed_tours;  // the competition takes one solution an instance, and not steps

    Client *client;
    Slice reference;    // of the instance, for client/check.h and client/episodes.h
    Progress *progress; // NULL when the run has other instances
} Job;

// A job on one thread, with no time limit and no server: set those fields afterwards.
Job job_create(const Instance *instance, const void *settings, uint64_t seed);

// An independent generator for each `stream`.
Pcg32 job_rng(const Job *job, uint64_t stream);

// Whether the time is up or Ctrl-C was pressed. Then return the best so far, with success. It
// costs about 30 ns, and is safe from many threads, as are the functions below.
bool job_should_stop(const Job *job);

// How much of the budget is spent, on 0..1: the greater of the share of the time limit and
// `done / planned`, where a `planned` of 0 is no limit. It is 1 when the job should stop.
double job_spent(const Job *job, double done, double planned);

// Shows the share of the work that is done, and the best score so far.
void job_report(const Job *job, double fraction, double best_score);

// Scores tours through the server's check_solution. Send many at once.
MUST_USE bool job_check(const Job *job, const Route *tours, size_t count, CheckOptions options,
                        CheckResult *results, Error *error);
