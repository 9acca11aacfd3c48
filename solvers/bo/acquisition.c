#include "solvers/bo/acquisition.h"

#include "solvers/bo/encoding.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BATCH = 100,
    ASCENT_STEPS = 60,
};

#define LEAST_STRIDE 1e-3

static const GpOptions process = {gp_matern, .nugget = 1e-6, .shortest = 1e-5, .longest = 1e5};

static void distances_to(const double *point, const double *points, int count, int dimension,
                         double *distances) {
    for (int i = 0; i < count; i++, points += dimension) {
        double squares = 0;
        for (int j = 0; j < dimension; j++) {
            squares += (point[j] - points[j]) * (point[j] - points[j]);
        }
        distances[i] = sqrt(squares);
    }
}

bool acquisition_fit(Acquisition *acquisition, const double *points, const double *values,
                     int count, Error *error) {
    int dimension = acquisition->dimension;
    acquisition->points = points;
    double *distances = allocate((size_t)count * count, sizeof *distances, error);
    for (int i = 0; distances && i < count; i++) {
        distances_to(points + i * dimension, points, count, dimension, distances + i * count);
    }
    bool ok = distances && gp_fit(&acquisition->gp, process, distances, values, count, error);
    free(distances);
    return ok;
}

static double bound_of(const Acquisition *acquisition, GpPrediction prediction) {
    return prediction.mean + acquisition->exploration * sqrt(prediction.variance);
}

double acquisition_gradient(const Acquisition *acquisition, const double *point, double *gradient,
                            double *scratch) {
    const Gp *gp = &acquisition->gp;
    int dimension = acquisition->dimension;
    double *distances = scratch;
    double *solved = scratch + gp->count;
    double *row = scratch + 2 * gp->count;
    distances_to(point, acquisition->points, gp->count, dimension, distances);
    for (int i = 0; i < gp->count; i++) {
        row[i] = distances[i];
        solved[i] = gp_matern(distances[i] / gp->length_scale);
    }
    GpPrediction prediction;
    gp_predict(gp, row, 1, &prediction);
    gp_solve(gp, solved);
    double spread = acquisition->exploration * gp->variance / sqrt(prediction.variance);
    memset(gradient, 0, (size_t)dimension * sizeof *gradient);
    for (int i = 0; i < gp->count; i++) {
        // How the bound depends on this correlation, times how that depends on the offset.
        double pull = (gp->weights[i] - spread * solved[i]) *
                      gp_matern_slope(distances[i] / gp->length_scale) /
                      (gp->length_scale * gp->length_scale);
        for (int j = 0; j < dimension; j++) {
            gradient[j] += pull * (point[j] - acquisition->points[i * dimension + j]);
        }
    }
    return bound_of(acquisition, prediction);
}

void acquisition_random_point(int dimension, Pcg32 *rng, double *point) {
    for (int i = 0; i < dimension; i++) {
        point[i] = pcg32_uniform(rng) * encoding_extent(dimension, i);
    }
}

typedef struct {
    const Acquisition *acquisition;
    double *points;  // BATCH x dimension
    double *scratch; // BATCH x gp.count
    double *best;
    double best_bound;
} Search;

static void offer(Search *search, const double *point, double bound) {
    if (bound > search->best_bound) {
        search->best_bound = bound;
        memcpy(search->best, point, (size_t)search->acquisition->dimension * sizeof *point);
    }
}

static void try_random_points(Search *search, int count, Pcg32 *rng) {
    const Acquisition *acquisition = search->acquisition;
    int dimension = acquisition->dimension;
    int known = acquisition->gp.count;
    for (int i = 0; i < count; i++) {
        double *point = search->points + i * dimension;
        acquisition_random_point(dimension, rng, point);
        distances_to(point, acquisition->points, known, dimension, search->scratch + i * known);
    }
    GpPrediction predictions[BATCH];
    gp_predict(&acquisition->gp, search->scratch, count, predictions);
    for (int i = 0; i < count; i++) {
        offer(search, search->points + i * dimension, bound_of(acquisition, predictions[i]));
    }
}

// Gradient ascent within the box. The stride doubles after a success, and halves after a failure.
static void ascend(Search *search, Pcg32 *rng) {
    const Acquisition *acquisition = search->acquisition;
    int dimension = acquisition->dimension;
    double *point = search->points;
    double *gradient = point + dimension;
    double *trial = point + 2 * dimension;
    double *trial_gradient = point + 3 * dimension;
    acquisition_random_point(dimension, rng, point);
    double bound = acquisition_gradient(acquisition, point, gradient, search->scratch);
    double stride = 1;
    for (int step = 0; step < ASCENT_STEPS && stride > LEAST_STRIDE; step++) {
        double norm = cblas_dnrm2(dimension, gradient, 1);
        for (int i = 0; i < dimension; i++) {
            double moved = point[i] + (norm > 0 ? stride * gradient[i] / norm : 0);
            trial[i] = fmin(encoding_extent(dimension, i), fmax(0, moved));
        }
        double trial_bound =
            acquisition_gradient(acquisition, trial, trial_gradient, search->scratch);
        stride *= trial_bound > bound ? 2 : 0.5;
        if (trial_bound > bound) {
            bound = trial_bound;
            memcpy(point, trial, 2 * (size_t)dimension * sizeof *point); // with its gradient
        }
    }
    offer(search, point, bound);
}

bool acquisition_maximise(const Acquisition *acquisition, int candidates, int ascents, Pcg32 *rng,
                          double *best, Error *error) {
    Search search = {
        .acquisition = acquisition,
        .points = allocate((size_t)BATCH * acquisition->dimension, sizeof(double), error),
        .scratch = allocate((size_t)BATCH * acquisition->gp.count, sizeof(double), error),
        .best = best,
        .best_bound = -INFINITY,
    };
    bool ok = search.points && search.scratch;
    for (int left = candidates; ok && left > 0; left -= BATCH) {
        try_random_points(&search, left < BATCH ? left : BATCH, rng);
    }
    for (int i = 0; ok && i < ascents; i++) {
        ascend(&search, rng);
    }
    free(search.points);
    free(search.scratch);
    return ok;
}
