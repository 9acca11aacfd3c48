// How much of a whole training step OpenBLAS would need for its matrix products alone.
#include "base/stopwatch.h"
#include "solvers/learning/track2.h"
#include "solvers/nn/adam.h"
#include "solvers/ratel/features.h"
#include "solvers/riseup/pomo.h"
#include "solvers/solver.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>

extern const Solver riseup_solver;
extern const Solver ratel_solver;

static const double seconds_a_case = 2;

static Error error;

typedef struct {
    double operations;
    double step_seconds;
    double sgemm_seconds;
} Totals;

static bool is_linear(const Tensor *result) {
    const Tensor *x = result->origin.inputs[0];
    const Tensor *weight = result->origin.inputs[1];
    return weight && weight->kind == TENSOR_PARAMETER && x->columns == weight->rows &&
           result->columns == weight->columns;
}

// The forward and backward products of each linear layer on the tape, one plain call each, on
// buffers that stay in the cache. Attention's products are not counted.
static void multiply_alone(const Tape *tape, Totals *totals) {
    size_t most = 1;
    for (const Tensor *tensor = tape->last; tensor; tensor = tensor->previous) {
        for (int i = 0; is_linear(tensor) && i < 3; i++) {
            size_t size = tensor_size(i < 2 ? tensor->origin.inputs[i] : tensor);
            most = size > most ? size : most;
        }
    }
    float *x = allocate(3 * most, sizeof(float), &error);
    if (!x) {
        give_up("%s", error.message);
    }
    float *w = x + most;
    float *y = w + most;
    explicit_bzero(x, 3 * most * sizeof(float)); // so that no page faults are timed
    double started = stopwatch_cpu();
    for (const Tensor *tensor = tape->last; tensor; tensor = tensor->previous) {
        if (!is_linear(tensor)) {
            continue;
        }
        int m = tensor->rows;
        int n = tensor->columns;
        int k = tensor->origin.inputs[0]->columns;
        bool onward = tensor->origin.inputs[0]->kind != TENSOR_CONSTANT;
        cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, 1, x, k, w, n, 0, y, n);
        cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, k, n, m, 1, x, k, y, n, 1, w, n);
        if (onward) {
            cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, k, n, 1, y, n, w, n, 1, x, k);
        }
        totals->operations += (onward ? 6.0 : 4.0) * m * n * k;
    }
    totals->sgemm_seconds += stopwatch_cpu() - started;
    free(x);
}

static void measure(Client *client, const Solver *solver, const NetworkKind *kind, bool paper) {
    const ParameterTable *table = &solver->training_parameters;
    TrainingSettings *settings = settings_create(table, NULL, &error);
    if (!settings || (paper && !settings_apply_preset(table, settings, "paper", &error))) {
        give_up("%s", error.message);
    }
    Shape shape = shape_of(settings);
    Network *network = network_create(kind, &shape, 1, &error);
    Desk desk = {0};
    Adam adam;
    if (!network || !tape_open(&desk.tape, &network->model, 1, &error) ||
        !adam_open(&adam, &network->model, 0, &error)) {
        give_up("%s", error.message);
    }
    if (!paper) {
        // Trained weights make tours of a realistic length.
        Network *shipped = network_load(kind, text_of("%s.safetensors", kind->name), &error);
        if (!shipped) {
            give_up("%s", error.message);
        }
        model_copy(&network->model, &shipped->model);
        network_destroy(shipped);
    }
    Lesson lesson = {settings,           client,     NULL,         network, &desk,
                     pcg32_seeded(1, 0), .part = -1, .progress = 1};
    Totals totals = {0};
    for (int step = 0; totals.step_seconds < seconds_a_case; step++) {
        double started = stopwatch_cpu();
        tape_clear(&desk.tape);
        if (!track2_teach(&lesson, &error)) {
            give_up("%s", error.message);
        }
        adam_step(&adam, &network->model, desk.tape.gradients);
        if (step > 0) { // the first one pays for the tape's memory
            totals.step_seconds += stopwatch_cpu() - started;
            multiply_alone(&desk.tape, &totals);
        }
    }
    printf("%-6s width %3d: a whole step %5.1f GFLOP/s, sgemm alone %5.1f, ratio %.2f\n",
           kind->name, shape.width, 1e-9 * totals.operations / totals.step_seconds,
           1e-9 * totals.operations / totals.sgemm_seconds,
           totals.sgemm_seconds / totals.step_seconds);
    adam_free(&adam);
    desk_free(&desk);
    network_destroy(network);
    free(settings);
}

int main(void) {
    TestServer server;
    server_start(&server, NULL);
    Client *client = client_create(server.url, NULL, &error);
    if (!client) {
        give_up("%s", error.message);
    }
    printf("OpenBLAS kernels: %s\n", openblas_get_corename());
    for (int paper = 0; paper < 2; paper++) {
        measure(client, &riseup_solver, &pomo_kind, paper);
        measure(client, &ratel_solver, &ratel_kind, paper);
    }
    client_destroy(client);
    server_stop(&server);
}
