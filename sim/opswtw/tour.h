// Checking and scoring a fixed tour.
#pragma once

#include "sim/opswtw/instance.h"

// Accepts a tour that starts at the depot and returns to it, with or without the padding of 2021.
// Everything below needs a tour that has passed.
MUST_USE bool opswtw_validate_tour(const Opswtw *instance, Route tour, Error *error);

// The number of legs up to and including the first return to the depot.
int opswtw_leg_count(Route tour);

// Means over the samples.
typedef struct {
    double score;
    double standard_error; // NaN for one sample
    double reward;
    double penalty;
    double tour_time;
    double feasible_rate;
} TourScore;

// Monte Carlo over `sampling->samples`, which is at least 1.
MUST_USE bool opswtw_sample(const Opswtw *instance, Route tour, const Sampling *sampling,
                            TourScore *score, Error *error);

// What happens at the end of one leg. Times are arrivals, before any waiting.
typedef struct {
    double late_probability;
    double wait_probability;
    double mean_arrival;
    double earliest_arrival;
    double latest_arrival;
} VisitOutlook;

typedef struct {
    double score;
    double reward;
    double penalty;
    double tour_time;
    double overtime_probability;
} TourExpectation;

// The exact expectation under `pcg` noise. `visits` is NULL, or has room for one entry a leg.
MUST_USE bool opswtw_expect(const Opswtw *instance, Route tour, TourExpectation *expectation,
                            VisitOutlook *visits, Error *error);

// The work of opswtw_expect, in the unit of Problem.cost.
double opswtw_expect_cost(const Opswtw *instance, Route tour);
