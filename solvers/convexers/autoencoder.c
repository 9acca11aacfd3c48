#include "solvers/convexers/autoencoder.h"

#include "solvers/nn/adam.h"
#include "solvers/nn/ops.h"
#include "solvers/nn/safetensors.h"

enum {
    HIDDEN_WIDTH = 64,
    BATCH = 64,
};

#define FORMAT "convexers-1"
#define LEARNING_RATE 3e-3
#define DIVERGENCE_WEIGHT 0.1F
#define PREDICTION_WEIGHT 4.0F
#define HALF_QUALITY_GAP 0.01 // relative to the best score

Predictor predictor_create(Model *model) {
    Predictor predictor;
    // These start at 0, so that directions which the data never takes promise nothing.
    predictor.products.weight =
        model_parameter(model, "predictor.products", "weight", LATENT_WIDTH, LATENT_WIDTH, 0, 0);
    predictor.products.bias =
        model_parameter(model, "predictor.products", "bias", 1, LATENT_WIDTH, 0, 0);
    predictor.sum = linear_create(model, "predictor.sum", LATENT_WIDTH, 1);
    return predictor;
}

// The bias of `products` makes the linear terms, and that of `sum` the constant.
Tensor *predictor_apply(Tape *tape, const Predictor *predictor, Tensor *latent) {
    Tensor *terms = nn_multiply(tape, latent, nn_linear(tape, &predictor->products, latent));
    return nn_linear(tape, &predictor->sum, terms);
}

float predictor_quality(double score, double best_score) {
    double gap = fmax(0, best_score - score) / fmax(fabs(best_score), 1);
    return (float)(HALF_QUALITY_GAP / (HALF_QUALITY_GAP + gap));
}

bool autoencoder_create(Autoencoder *autoencoder, uint64_t seed, Error *error) {
    Model *model = &autoencoder->model;
    *model = model_create(seed);
    autoencoder->predictor = predictor_create(model);
    autoencoder->encoder = linear_create(model, "encoder", SKETCH_WIDTH, HIDDEN_WIDTH);
    autoencoder->mean = linear_create(model, "mean", HIDDEN_WIDTH, LATENT_WIDTH);
    autoencoder->log_variance = linear_create(model, "log_variance", HIDDEN_WIDTH, LATENT_WIDTH);
    autoencoder->decoder = linear_create(model, "decoder", LATENT_WIDTH, HIDDEN_WIDTH);
    autoencoder->output = linear_create(model, "output", HIDDEN_WIDTH, SKETCH_WIDTH);
    return model_check(model, error);
}

Tensor *autoencoder_encode(Tape *tape, const Autoencoder *autoencoder, Tensor *sketches) {
    return nn_linear(tape, &autoencoder->mean,
                     nn_linear_relu(tape, &autoencoder->encoder, sketches));
}

Tensor *autoencoder_decode(Tape *tape, const Autoencoder *autoencoder, Tensor *latent) {
    return nn_linear(tape, &autoencoder->output,
                     nn_linear_relu(tape, &autoencoder->decoder, latent));
}

typedef struct {
    float sketches[BATCH][SKETCH_WIDTH];
    float qualities[BATCH];
    float noise[BATCH][LATENT_WIDTH];
} Batch;

static void draw_batch(Batch *batch, const Example *examples, int count, Pcg32 *rng) {
    for (int i = 0; i < BATCH; i++) {
        const Example *example = &examples[pcg32_below(rng, count)];
        memcpy(batch->sketches[i], example->sketch, sizeof example->sketch);
        batch->qualities[i] = example->quality;
        for (int j = 0; j < LATENT_WIDTH; j++) {
            batch->noise[i][j] = (float)pcg32_normal(rng);
        }
    }
}

static Tensor *loss_of(Tape *tape, const Autoencoder *autoencoder, const Batch *batch) {
    Tensor *sketches = nn_input(tape, BATCH, SKETCH_WIDTH, batch->sketches[0]);
    Tensor *qualities = nn_input(tape, BATCH, 1, batch->qualities);
    Tensor *noise = nn_input(tape, BATCH, LATENT_WIDTH, batch->noise[0]);
    Tensor *hidden = nn_linear_relu(tape, &autoencoder->encoder, sketches);
    Tensor *mean = nn_linear(tape, &autoencoder->mean, hidden);
    Tensor *log_variance = nn_linear(tape, &autoencoder->log_variance, hidden);
    Tensor *deviation = nn_exp(tape, nn_scale(tape, log_variance, 0.5F));
    Tensor *latent = nn_add(tape, mean, nn_multiply(tape, deviation, noise));

    Tensor *loss = nn_squared_error(tape, autoencoder_decode(tape, autoencoder, latent), sketches);
    // Kullback-Leibler, less its constant: (mean^2 + variance - log variance) / 2.
    Tensor *spread = nn_subtract(tape, nn_exp(tape, log_variance), log_variance);
    Tensor *divergence = nn_sum(tape, nn_add(tape, nn_multiply(tape, mean, mean), spread));
    loss = nn_add(tape, loss, nn_scale(tape, divergence, DIVERGENCE_WEIGHT / 2));
    Tensor *predicted = predictor_apply(tape, &autoencoder->predictor, latent);
    Tensor *misprediction = nn_squared_error(tape, predicted, qualities);
    loss = nn_add(tape, loss, nn_scale(tape, misprediction, PREDICTION_WEIGHT));
    return nn_scale(tape, loss, 1.0F / BATCH);
}

bool autoencoder_train(Autoencoder *autoencoder, const Example *examples, int count, int updates,
                       Pcg32 *rng, double *loss, Error *error) {
    Tape tape = {0};
    Adam adam = {0};
    bool ok = tape_open(&tape, &autoencoder->model, 0, error) &&
              adam_open(&adam, &autoencoder->model, LEARNING_RATE, error);
    *loss = 0;
    for (int update = 0; ok && update < updates; update++) {
        Batch batch;
        draw_batch(&batch, examples, count, rng);
        tape_clear(&tape);
        Tensor *batch_loss = loss_of(&tape, autoencoder, &batch);
        ok = tape_backward(&tape, batch_loss, error);
        if (ok) {
            *loss += (batch_loss->values[0] - *loss) / fmin(update + 1, BATCH);
            adam.rate = LEARNING_RATE * (1 - (double)update / updates);
            adam_step(&adam, &autoencoder->model, tape.gradients);
        }
    }
    tape_free(&tape);
    adam_free(&adam);
    return ok;
}

bool autoencoder_write(const Autoencoder *autoencoder, const char *origin, Buffer *out,
                       Error *error) {
    json_t *metadata = json_pack("{ssss}", "format", FORMAT, "origin", origin);
    bool ok = (metadata || fail(error, ERROR_UNAVAILABLE, "out of memory")) &&
              safetensors_write((const ModelEntry *[]){autoencoder->model.first, NULL}, metadata,
                                out, error);
    json_decref(metadata);
    return ok;
}

bool autoencoder_read(Autoencoder *autoencoder, Slice file, Error *error) {
    Safetensors weights;
    if (!safetensors_open(&weights, file, error)) {
        return false;
    }
    const char *format = safetensors_metadata(&weights, "format");
    bool ok = ((format && strcmp(format, FORMAT) == 0) ||
               fail(error, ERROR_INVALID, "these are not weights in the format " FORMAT)) &&
              safetensors_read(&weights, autoencoder->model.first, error);
    safetensors_close(&weights);
    return ok;
}

void autoencoder_free(Autoencoder *autoencoder) {
    model_free(&autoencoder->model);
}
