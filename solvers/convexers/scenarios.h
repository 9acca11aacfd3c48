// A worker's own sample of travel times, on which it rates each step of its search.
//
// A step changes little, so the clocks along one tour, the base, are kept. Another tour is
// simulated only from where it leaves the base, and only until its clocks meet the base's again.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/convexers/region.h"

typedef struct {
    const Region *region;
    int count;
    int lanes;       // `count`, padded for vectors with scenarios in which travel takes no time
    int ticks;       // in a cell
    uint16_t *noise; // a row a node: the share of its length that a leg to it takes, of 65536
    int64_t steps;   // tours rated so far

    int *base;
    int length;       // its customers
    double value;     // its rating
    uint16_t *clocks; // row i: after i customers. Two more rows are scratch
    double *earned;   // entry i: by the first i customers
    double *promised; // entry i: the most that the customers after those can earn
} Scenarios;

MUST_USE bool scenarios_create(Scenarios *scenarios, const Region *region, int count, Error *error);

// Draws new scenarios, as a Latin hypercube. Choose a base afterwards.
void scenarios_draw(Scenarios *scenarios, Pcg32 *rng);

// Makes a tour the base, and returns its rating: its mean score, less a trifle that prefers an
// early end among equals.
double scenarios_follow(Scenarios *scenarios, const int *tour);

// A tour's rating, or -INFINITY once it is clear that it is no more than `floor`.
double scenarios_rate(Scenarios *scenarios, const int *tour, double floor);

void scenarios_free(Scenarios *scenarios);
