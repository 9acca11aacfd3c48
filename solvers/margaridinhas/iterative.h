// The iterative approach: the surrogate proposes a route, the server simulates it, and the
// surrogate learns from the result. The routes grow as the best one nears the bound for their size.
#pragma once

#include "solvers/blackbox/genome.h"

// What differs between warm starts.
typedef struct {
    double feasibility; // the share of samples in which a route must be feasible
    double gap;         // to the bound, below which routes may grow
    int samples;
} WarmStart;

// Adds its best feasible tour, if it finds any, to `tours`. It ends when job_spent reaches `until`,
// if not before.
MUST_USE bool iterative_search(Job *job, const Genome *genome, WarmStart start, double until,
                               Solution *tours, Error *error);
