// The learned models that decide which offspring are worth simulating.
#pragma once

#include "solvers/zli/classifier.h"
#include "solvers/zli/kriging.h"

typedef struct {
    bool discards;      // the classifier drops offspring that are unlikely to be feasible
    bool ranks;         // the classifier ranks offspring, and the worse half goes
    bool kriging_ranks; // so does Kriging; with both, the ranks are added
} FilterUse;

typedef struct {
    FilterUse use;
    double least_feasibility;
    Classifier classifier;
    Kriging kriging;
} Filter;

// These fit a model to at most `most` of the archive's simulated tours: the classifier to an even
// sample of them, and Kriging to the latest.
MUST_USE bool filter_train_classifier(Filter *filter, const Genome *genome,
                                      const TourArchive *archive, int most, int trees,
                                      Error *error);
MUST_USE bool filter_fit_kriging(Filter *filter, const TourArchive *archive, int most,
                                 int cluster_size, Error *error);

// Says of each archived tour whether it passes.
MUST_USE bool filter_apply(const Filter *filter, const TourArchive *archive, const int *ids,
                           int count, bool *passes, Error *error);

void filter_free(Filter *filter);
