// The upper confidence bound of a Matérn process over the box of encoding.h, and its maximum.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/gp/gp.h"

// The evaluated points, and the process that is fitted to them.
typedef struct {
    int dimension;
    const double *points; // gp.count x dimension
    Gp gp;
    double exploration; // deviations above the mean
} Acquisition;

MUST_USE bool acquisition_fit(Acquisition *acquisition, const double *points, const double *values,
                              int count, Error *error);

// The bound at one point, and its gradient. `scratch` has room for 3 * gp.count values.
double acquisition_gradient(const Acquisition *acquisition, const double *point, double *gradient,
                            double *scratch);

// The best of `candidates` random points, and of ascents from `ascents` more.
MUST_USE bool acquisition_maximise(const Acquisition *acquisition, int candidates, int ascents,
                                   Pcg32 *rng, double *best, Error *error);

void acquisition_random_point(int dimension, Pcg32 *rng, double *point);
