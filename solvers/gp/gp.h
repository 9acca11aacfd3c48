// Gaussian-process regression. It sees only the distances between points, so the points may be
// vectors or tours.
#pragma once

#include "base/error.h"

// The correlation of two points whose distance is `r` length scales.
typedef double GpKernel(double r);

GpKernel gp_matern;      // with smoothness 5/2
GpKernel gp_exponential; // exp(-r)

// The derivative of gp_matern, divided by r.
double gp_matern_slope(double r);

typedef struct {
    GpKernel *kernel;
    double nugget;   // added to the diagonal of the correlations
    double shortest; // the range in which the likeliest length scale is sought
    double longest;
    // Ordinary Kriging: the prior's mean and variance are the likeliest ones, not the sample's.
    bool kriging;
} GpOptions;

// {0} is empty.
typedef struct {
    GpOptions options;
    int count;
    double length_scale;
    double mean; // of the prior
    double variance;
    double *factor;  // count x count: the Cholesky factor of the correlations, lower and by column
    double *weights; // the correlations' inverse, times the values less their mean
} Gp;

// Replaces the model with one of `count` values, at least one. `distances` is count x count.
MUST_USE bool gp_fit(Gp *gp, GpOptions options, const double *distances, const double *values,
                     int count, Error *error);

typedef struct {
    double mean;
    double variance;
} GpPrediction;

// `distances` has a row for each query, of its distances to the model's points. It is overwritten.
void gp_predict(const Gp *gp, double *distances, int queries, GpPrediction *predictions);

// Multiplies a vector by the inverse of the correlations, in place.
void gp_solve(const Gp *gp, double *vector);

void gp_free(Gp *gp);
