// How much of a whole training step OpenBLAS would need for its matrix products alone.
#include "base/stopwatch.h"
#include "solvers/learning/track2.h"
#include "solvers/nn/adam.h"
#include "solvers/nn/attention_passes.h"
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
    double seconds;
} Work;

// Three buffers that every product reuses, so that they stay in the cache.
typedef struct {
    float *x;
    float *w;
    float *y;
} Operands;

// y = x w, where x is m x k, and the gradient of w; then that of x, if it is wanted.
static void multiply(const Operands *at, int m, int k, int n, bool onward, Work *work) {
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, 1, at->x, k, at->w, n, 0, at->y,
                n);
    cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, k, n, m, 1, at->x, k, at->y, n, 1, at->w,
                n);
    if (onward) {
        cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, k, n, 1, at->y, n, at->w, n, 1,
                    at->x, k);
    }
    work->operations += (onward ? 6.0 : 4.0) * m * n * k;
}

static void multiply_if_linear(const Operands *at, const Tensor *result, Work *work) {
    const Tensor *x = result->origin.inputs[0];
    const Tensor *weight = result->origin.inputs[1];
    if (weight && weight->kind == TENSOR_PARAMETER && x->columns == weight->rows &&
        result->columns == weight->columns) {
        multiply(at, x->rows, x->columns, result->columns, x->kind != TENSOR_CONSTANT, work);
    }
}

static void multiply_if_attention(const Operands *at, const Tensor *result, Work *work) {
    Backward *backward = result->origin.backward;
    if (backward != attention_wide.backward && backward != attention_narrow.backward) {
        return;
    }
    const Attention *attention = result->origin.saved;
    const Groups *groups = &attention->groups;
    for (int g = 0; g < groups->queries.count; g++) {
        int queries = groups->queries.starts[g + 1] - groups->queries.starts[g];
        int keys = groups->keys.starts[g + 1] - groups->keys.starts[g];
        for (int head = 0; queries > 0 && head < attention->heads; head++) {
            multiply(at, queries, result->columns / attention->heads, keys, true, work);
            multiply(at, queries, keys, result->columns / attention->heads, true, work);
        }
    }
}

// The tape's products as plain calls of sgemm: those of linear layers, then those of attention.
static void multiply_alone(const Tape *tape, Work *linear, Work *attention) {
    size_t most = 1 << 20; // more than any matrix of weights or of attention's scores
    for (const Tensor *tensor = tape->last; tensor; tensor = tensor->previous) {
        size_t size = tensor_size(tensor) + tensor_size(tensor->origin.inputs[0]);
        most = size > most ? size : most;
    }
    float *memory = allocate(3 * most, sizeof(float), &error);
    if (!memory) {
        give_up("%s", error.message);
    }
    explicit_bzero(memory, 3 * most * sizeof(float)); // so that no page faults are timed
    Operands at = {memory, memory + most, memory + 2 * most};
    for (int pass = 0; pass < 2; pass++) {
        Work *work = pass ? attention : linear;
        double started = stopwatch_cpu();
        for (const Tensor *tensor = tape->last; tensor; tensor = tensor->previous) {
            (pass ? multiply_if_attention : multiply_if_linear)(&at, tensor, work);
        }
        work->seconds += stopwatch_cpu() - started;
    }
    free(memory);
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
    Work linear = {0};
    Work attention = {0};
    double seconds = 0;
    for (int step = 0; seconds < seconds_a_case; step++) {
        double started = stopwatch_cpu();
        tape_clear(&desk.tape);
        if (!track2_teach(&lesson, &error)) {
            give_up("%s", error.message);
        }
        adam_step(&adam, &network->model, desk.tape.gradients);
        if (step > 0) { // the first one pays for the tape's memory
            seconds += stopwatch_cpu() - started;
            multiply_alone(&desk.tape, &linear, &attention);
        }
    }
    double billions = 1e-9 * (linear.operations + attention.operations);
    double alone = linear.seconds + attention.seconds;
    printf("%-6s width %3d: a whole step %4.1f GFLOP/s, sgemm %4.1f, ratio %.2f "
           "(%.2f for linear layers only)\n",
           kind->name, shape.width, billions / seconds, billions / alone, alone / seconds,
           linear.seconds / seconds);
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
