// The parallel portfolio. Workers search in rounds and share their best tour between them, so the
// result does not depend on the number of threads.
#pragma once

#include "solvers/convexers/worker.h"
#include "solvers/framework/job.h"

typedef struct {
    Solution *tour;   // gains the best tour, unless NULL
    Buffer *examples; // gains an Example for the auto-encoder from each restart, unless NULL
    double score;
} Findings;

// The job's settings are ConvexersSettings.
MUST_USE bool portfolio_search(const Job *job, const Guidance *guidance, Findings *findings,
                               Error *error);
