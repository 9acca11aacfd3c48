// Scores tours through POST /v1/check_solution.
#pragma once

#include "client/client.h"
#include "sim/problem.h"

typedef struct {
    int64_t samples; // 0 asks for the exact expectation, which has no feasible rate
    uint32_t seed;   // every tour meets the same noise, as if sent alone with this seed
} CheckOptions;

// Means over the samples. A figure that the problem does not report is NaN.
typedef struct {
    double score;
    double standard_error;
    double reward;
    double penalty;
    double tour_time;
    double feasible_rate; // 0 or 1 for a deterministic problem
} CheckResult;

// Fills one result a tour, in as few requests as the server's limits allow. `reference` is from
// client/reference.h.
MUST_USE bool client_check(Client *client, Slice reference, const Route *tours, size_t count,
                           CheckOptions options, CheckResult *results, Error *error);
