#include "solvers/gp/gp.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum {
    SCAN_POINTS = 9,
    REFINEMENTS = 6,
};

#define SQRT_5 2.23606797749979
#define LEAST_VARIANCE 1e-12

double gp_matern(double r) {
    double s = SQRT_5 * r;
    return (1 + s + s * s / 3) * exp(-s);
}

double gp_matern_slope(double r) {
    double s = SQRT_5 * r;
    return -5.0 / 3 * (1 + s) * exp(-s);
}

double gp_exponential(double r) {
    return exp(-r);
}

void gp_solve(const Gp *gp, double *vector) {
    int n = gp->count;
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', n, 1, gp->factor, n, vector, n);
}

static bool factorise(Gp *gp, const double *distances) {
    int n = gp->count;
    for (int column = 0; column < n; column++) {
        for (int at = column * n + column; at < (column + 1) * n; at++) {
            gp->factor[at] = gp->options.kernel(distances[at] / gp->length_scale);
        }
        gp->factor[column * n + column] += gp->options.nugget;
    }
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, gp->factor, n) == 0;
}

// The plain mean, or for Kriging that of generalised least squares. It uses `weights` as scratch.
static double prior_mean(Gp *gp, const double *values) {
    for (int i = 0; i < gp->count; i++) {
        gp->weights[i] = 1;
    }
    if (gp->options.kriging) {
        gp_solve(gp, gp->weights);
    }
    double sum = 0;
    double total_weight = 0;
    for (int i = 0; i < gp->count; i++) {
        sum += gp->weights[i] * values[i];
        total_weight += gp->weights[i];
    }
    return sum / total_weight;
}

// Fits the model at one length scale. Returns the logarithm of the likelihood, less a constant, or
// -INFINITY where the correlations are not positive definite, as an edit distance allows.
static double fit_at(Gp *gp, double log_scale, const double *distances, const double *values) {
    int n = gp->count;
    gp->length_scale = exp(log_scale);
    if (!factorise(gp, distances)) {
        return -INFINITY;
    }
    gp->mean = prior_mean(gp, values);
    for (int i = 0; i < n; i++) {
        gp->weights[i] = values[i] - gp->mean;
    }
    double squares = cblas_ddot(n, gp->weights, 1, gp->weights, 1);
    gp_solve(gp, gp->weights);
    double misfit = 0;
    double log_determinant = 0;
    for (int i = 0; i < n; i++) {
        misfit += (values[i] - gp->mean) * gp->weights[i];
        log_determinant += 2 * log(gp->factor[i * n + i]);
    }
    gp->variance = fmax((gp->options.kriging ? misfit : squares) / n, LEAST_VARIANCE);
    return -(misfit / gp->variance + n * log(gp->variance) + log_determinant) / 2;
}

// With one unknown, a scan finds the right hill more surely than restarts of a gradient method.
static double likeliest_log_scale(Gp *gp, const double *distances, const double *values) {
    double low = log(gp->options.shortest);
    double high = log(gp->options.longest);
    double step = (high - low) / (SCAN_POINTS - 1);
    double best = low;
    double best_likelihood = -INFINITY;
    for (int round = 0; round <= REFINEMENTS; round++) {
        double first = round ? best - step / 2 : low;
        for (int i = 0; i < (round ? 2 : SCAN_POINTS); i++) {
            double log_scale = fmin(high, fmax(low, first + i * step));
            double likelihood = fit_at(gp, log_scale, distances, values);
            if (likelihood > best_likelihood) {
                best_likelihood = likelihood;
                best = log_scale;
            }
        }
        step /= round ? 2 : 1;
    }
    return best;
}

bool gp_fit(Gp *gp, GpOptions options, const double *distances, const double *values, int count,
            Error *error) {
    gp_free(gp);
    gp->options = options;
    gp->count = count;
    gp->factor = allocate((size_t)count * count, sizeof(double), error);
    gp->weights = allocate((size_t)count, sizeof(double), error);
    if (!gp->factor || !gp->weights) {
        return false;
    }
    if (!isfinite(fit_at(gp, likeliest_log_scale(gp, distances, values), distances, values))) {
        return fail(error, ERROR_INVALID, "no Gaussian process fits these %d points", count);
    }
    return true;
}

void gp_predict(const Gp *gp, double *distances, int queries, GpPrediction *predictions) {
    int n = gp->count;
    double *correlations = distances;
    for (size_t i = 0; i < (size_t)queries * n; i++) {
        correlations[i] = gp->options.kernel(distances[i] / gp->length_scale);
    }
    for (int q = 0; q < queries; q++) {
        predictions[q].mean = gp->mean + cblas_ddot(n, correlations + q * n, 1, gp->weights, 1);
    }
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, n, queries, 1,
                gp->factor, n, correlations, n);
    for (int q = 0; q < queries; q++) {
        double explained = cblas_ddot(n, correlations + q * n, 1, correlations + q * n, 1);
        // Under an edit distance `explained` can pass 1, which is no reason for certainty.
        predictions[q].variance = fmax(gp->variance * fabs(1 - explained), LEAST_VARIANCE);
    }
}

void gp_free(Gp *gp) {
    free(gp->factor);
    free(gp->weights);
    *gp = (Gp){0};
}
