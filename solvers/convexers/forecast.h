// Learning where to restart. A worker's own copy of the quality predictor goes on learning from its
// restarts, and a short search of the latent space finds the next starting point.
#pragma once

#include "solvers/convexers/autoencoder.h"
#include "solvers/nn/adam.h"

enum {
    FORECAST_MEMORY = 32,
};

// It must stay where it was created.
typedef struct {
    const Autoencoder *autoencoder;
    Model model;
    Predictor predictor;
    Tape tape;
    Tape inference;
    Adam adam;
    float latest[LATENT_WIDTH]; // the last point proposed
    // The latest starting points and the scores that they led to, in a ring.
    float points[FORECAST_MEMORY][LATENT_WIDTH];
    double scores[FORECAST_MEMORY];
    int count;
} Forecast;

MUST_USE bool forecast_create(Forecast *forecast, const Autoencoder *autoencoder, Error *error);

// Climbs the predicted quality from near a tour's latent vector, and decodes where it ends.
MUST_USE bool forecast_propose(Forecast *forecast, const Region *region, const int *near,
                               Pcg32 *rng, int *start, Error *error);

// Learns the score that the last proposal led to.
MUST_USE bool forecast_learn(Forecast *forecast, double score, double best_score, Error *error);

void forecast_free(Forecast *forecast);
