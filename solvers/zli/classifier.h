// Boosted trees, by XGBoost, that predict a tour's feasibility from each node's rank in it.
#pragma once

#include "solvers/blackbox/genome.h"

// {0} is untrained.
typedef struct {
    void *booster;
    const Genome *genome;
} Classifier;

// Replaces the model with one trained on archived tours, each labelled with its feasible rate.
MUST_USE bool classifier_train(Classifier *classifier, const Genome *genome,
                               const TourArchive *archive, const int *ids, int count, int trees,
                               Error *error);

// Each tour's probability of being feasible.
MUST_USE bool classifier_predict(const Classifier *classifier, const TourArchive *archive,
                                 const int *ids, int count, double *probabilities, Error *error);

void classifier_free(Classifier *classifier);
