// A variational auto-encoder of tours, with a quadratic function on top of the encoder that
// predicts how good a restart from a tour will be.
#pragma once

#include "base/buffer.h"
#include "solvers/convexers/sketch.h"
#include "solvers/nn/layers.h"

enum {
    LATENT_WIDTH = 8,
};

typedef struct {
    Linear products; // the latent vector times this gives the quadratic terms
    Linear sum;
} Predictor;

Predictor predictor_create(Model *model);

// A quality for each row of latent vectors.
Tensor *predictor_apply(Tape *tape, const Predictor *predictor, Tensor *latent);

// What the predictor learns: 1 for the best score that is known, and towards 0 for much less.
float predictor_quality(double score, double best_score);

// It must stay where it was created.
typedef struct {
    Model model;
    Predictor predictor;
    Linear encoder;
    Linear mean;
    Linear log_variance;
    Linear decoder;
    Linear output;
} Autoencoder;

MUST_USE bool autoencoder_create(Autoencoder *autoencoder, uint64_t seed, Error *error);

// From rows of sketches to the means of their latent vectors, and from latent vectors back.
Tensor *autoencoder_encode(Tape *tape, const Autoencoder *autoencoder, Tensor *sketches);
Tensor *autoencoder_decode(Tape *tape, const Autoencoder *autoencoder, Tensor *latent);

// A tour, and the quality that a restart from it reached.
typedef struct {
    float sketch[SKETCH_WIDTH];
    float quality;
} Example;

// Takes steps of Adam on the errors of reconstruction and prediction, and on the divergence from
// the prior. `*loss` is their running mean at the end.
MUST_USE bool autoencoder_train(Autoencoder *autoencoder, const Example *examples, int count,
                                int updates, Pcg32 *rng, double *loss, Error *error);

// As a safetensors file. `origin` says how the weights were made.
MUST_USE bool autoencoder_write(const Autoencoder *autoencoder, const char *origin, Buffer *out,
                                Error *error);
MUST_USE bool autoencoder_read(Autoencoder *autoencoder, Slice file, Error *error);

void autoencoder_free(Autoencoder *autoencoder);
