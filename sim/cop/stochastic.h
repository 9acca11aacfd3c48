// The stochastic variant of Wu, He, Hao and Lu (their section 7): a leg's time is normal, with its
// distance as the mean and a fifth of that as the deviation.
#pragma once

#include "sim/problem.h"

#define COP_RELATIVE_DEVIATION 0.2

// A tour's time, which is normal too. {0} is that of no legs.
typedef struct {
    double mean;
    double variance;
} CopTourTime;

static inline void cop_add_leg(CopTourTime *time, int distance) {
    double deviation = COP_RELATIVE_DEVIATION * distance;
    time->mean += distance;
    time->variance += deviation * deviation;
}

// The exact chance of finishing within the limit.
double cop_chance_on_time(CopTourTime time, double limit);

typedef struct {
    double on_time_rate;
    double mean;
    double least;
    double most;
} CopSimulation;

// Draws `sampling->samples` times, at least one. Sample k depends only on the seed and k.
CopSimulation cop_simulate(CopTourTime time, double limit, const Sampling *sampling);
