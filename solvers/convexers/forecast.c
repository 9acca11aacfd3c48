#include "solvers/convexers/forecast.h"

#include "solvers/nn/ops.h"

enum {
    CLIMBS = 4,
    NEIGHBOURS = 12,
    UPDATES = 4,
};

#define LEARNING_RATE 0.01
#define FIRST_STRIDE 0.7 // in deviations of the prior
#define STRIDE 0.2
#define STRAYING_COST \
    0.02 // for each squared deviation: far from the prior, the decoder knows little

static void copy_layer(Linear *into, const Linear *from) {
    memcpy(into->weight->values, from->weight->values, tensor_size(from->weight) * sizeof(float));
    memcpy(into->bias->values, from->bias->values, tensor_size(from->bias) * sizeof(float));
}

bool forecast_create(Forecast *forecast, const Autoencoder *autoencoder, Error *error) {
    *forecast = (Forecast){.autoencoder = autoencoder, .model = model_create(0)};
    forecast->predictor = predictor_create(&forecast->model);
    if (!model_check(&forecast->model, error)) {
        return false;
    }
    copy_layer(&forecast->predictor.products, &autoencoder->predictor.products);
    copy_layer(&forecast->predictor.sum, &autoencoder->predictor.sum);
    return tape_open(&forecast->tape, &forecast->model, 0, error) &&
           adam_open(&forecast->adam, &forecast->model, LEARNING_RATE, error);
}

// Moves `latest` to the most promising of some random points around it.
static bool climb(Forecast *forecast, double stride, Pcg32 *rng, Error *error) {
    float points[NEIGHBOURS][LATENT_WIDTH];
    double squares[NEIGHBOURS] = {0};
    for (int i = 0; i < NEIGHBOURS; i++) {
        for (int j = 0; j < LATENT_WIDTH; j++) {
            points[i][j] = forecast->latest[j] + (float)(stride * pcg32_normal(rng));
            squares[i] += points[i][j] * points[i][j];
        }
    }
    Tape *tape = &forecast->inference;
    const Tensor *qualities = predictor_apply(tape, &forecast->predictor,
                                              nn_input(tape, NEIGHBOURS, LATENT_WIDTH, points[0]));
    if (!tape_check(tape, error)) {
        return false;
    }
    double best = -INFINITY;
    for (int i = 0; i < NEIGHBOURS; i++) {
        double promise = fminf(qualities->values[i], 1) - STRAYING_COST * squares[i];
        if (promise > best) {
            best = promise;
            memcpy(forecast->latest, points[i], sizeof forecast->latest);
        }
    }
    return true;
}

bool forecast_propose(Forecast *forecast, const Region *region, const int *near, Pcg32 *rng,
                      int *start, Error *error) {
    Tape *tape = &forecast->inference;
    tape_clear(tape);
    float sketch[SKETCH_WIDTH];
    sketch_from_tour(region, near, sketch);
    const Tensor *latent =
        autoencoder_encode(tape, forecast->autoencoder, nn_input(tape, 1, SKETCH_WIDTH, sketch));
    if (!tape_check(tape, error)) {
        return false;
    }
    memcpy(forecast->latest, latent->values, sizeof forecast->latest);
    for (int i = 0; i < CLIMBS; i++) {
        if (!climb(forecast, i ? STRIDE : FIRST_STRIDE, rng, error)) {
            return false;
        }
    }
    const Tensor *decoded = autoencoder_decode(tape, forecast->autoencoder,
                                               nn_input(tape, 1, LATENT_WIDTH, forecast->latest));
    if (!tape_check(tape, error)) {
        return false;
    }
    sketch_to_tour(region, decoded->values, rng, start);
    return true;
}

bool forecast_learn(Forecast *forecast, double score, double best_score, Error *error) {
    int slot = forecast->count++ % FORECAST_MEMORY;
    memcpy(forecast->points[slot], forecast->latest, sizeof forecast->latest);
    forecast->scores[slot] = score;
    int count = forecast->count < FORECAST_MEMORY ? forecast->count : FORECAST_MEMORY;
    float qualities[FORECAST_MEMORY];
    for (int i = 0; i < count; i++) {
        qualities[i] = predictor_quality(forecast->scores[i], best_score);
    }
    Tape *tape = &forecast->tape;
    for (int update = 0; update < UPDATES; update++) {
        tape_clear(tape);
        Tensor *points = nn_input(tape, count, LATENT_WIDTH, forecast->points[0]);
        Tensor *predicted = predictor_apply(tape, &forecast->predictor, points);
        Tensor *loss = nn_squared_error(tape, predicted, nn_input(tape, count, 1, qualities));
        if (!tape_backward(tape, loss, error)) {
            return false;
        }
        adam_step(&forecast->adam, &forecast->model, tape->gradients);
    }
    return true;
}

void forecast_free(Forecast *forecast) {
    tape_free(&forecast->tape);
    tape_free(&forecast->inference);
    adam_free(&forecast->adam);
    model_free(&forecast->model);
}
