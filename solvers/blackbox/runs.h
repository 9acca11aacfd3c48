// Independent runs of a search, side by side on the job's threads.
#pragma once

#include "solvers/blackbox/tour_archive.h"

typedef struct {
    int count;
    double last_start; // the share of a time limit after which only the first run still starts
    // Adds one tour to `winner`. Its job has a random stream of its own.
    bool (*run)(void *context, Job *job, Solution *winner, Error *error);
    void *context;
} IndependentRuns;

// Adds the winners to `winners`, in the order of their runs.
MUST_USE bool runs_collect(const Job *job, IndependentRuns runs, TourArchive *winners,
                           Error *error);
