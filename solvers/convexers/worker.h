// One restarted dialectic search.
#pragma once

#include "solvers/convexers/control.h"
#include "solvers/convexers/forecast.h"
#include "solvers/convexers/scenarios.h"
#include "solvers/convexers/settings.h"

typedef struct {
    int *tour;
    double score;
} Candidate;

// What steers the search. It is learned offline.
typedef struct {
    Control control;
    const Autoencoder *autoencoder; // NULL makes restarts random
} Guidance;

// What the workers share. It changes only between rounds.
typedef struct {
    const ConvexersSettings *settings;
    const Guidance *guidance;
    const Region *region;
    Candidate best;
    double spent;  // of the budget
    bool journals; // whether to keep training data
} Commons;

// It must stay where it was created.
typedef struct {
    const Commons *commons;
    Pcg32 rng;
    Scenarios scenarios;
    Forecast forecast;

    int *tours; // the memory of those below
    int *start;
    int *antithesis;
    Candidate thesis;
    Candidate synthesis;
    Candidate restart_best;
    Candidate best;

    int restarts;
    int64_t moves; // so far; then the move at which each thing last happened
    int64_t restarted;
    int64_t restart_improved;
    int64_t improved;
    // An Example of the first and best tours of each finished restart, with the best score in place
    // of the quality.
    Buffer journal;
} Worker;

MUST_USE bool worker_create(Worker *worker, const Commons *commons, Pcg32 rng, Error *error);

// One dialectic move, or a restart.
MUST_USE bool worker_move(Worker *worker, Error *error);

void worker_free(Worker *worker);

// Copies `from` if it is better, and says so.
bool candidate_improve(Candidate *candidate, const Candidate *from, const Region *region);
