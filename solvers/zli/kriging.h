// Clustered Kriging of tours' scores. A Gaussian process costs the cube of its size, so the tours
// are split into clusters with a small one each, and predictions are weighted by their certainty.
#pragma once

#include "solvers/blackbox/tour_archive.h"
#include "solvers/gp/gp.h"

// {0} is unfitted.
typedef struct {
    int count;
    int *ids; // of the tours, cluster by cluster
    int cluster_count;
    Gp *clusters;
} Kriging;

// Replaces the model with one of these archived tours, at least one.
MUST_USE bool kriging_fit(Kriging *kriging, const TourArchive *archive, const int *ids, int count,
                          int cluster_size, Error *error);

MUST_USE bool kriging_predict(const Kriging *kriging, const TourArchive *archive, const int *ids,
                              int count, double *scores, Error *error);

void kriging_free(Kriging *kriging);
