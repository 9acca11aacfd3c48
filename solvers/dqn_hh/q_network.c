#include "solvers/dqn_hh/q_network.h"

#include "solvers/nn/ops.h"

bool q_network_init(QNetwork *network, int routes, uint64_t seed, Error *error) {
    int inputs = routes * ROUTE_FEATURES;
    int width = (inputs + LOW_LEVEL_MOVES) / 2;
    *network = (QNetwork){.model = model_create(seed), .routes = routes};
    network->per_route = linear_create(&network->model, "route", ROUTE_FEATURES, ROUTE_FEATURES);
    network->hidden = linear_create(&network->model, "hidden", inputs, width);
    network->output = linear_create(&network->model, "output", width, LOW_LEVEL_MOVES);
    return model_check(&network->model, error);
}

static void flatten_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    for (size_t i = 0; i < tensor_size(result); i++) {
        into[0][i] += result->gradient[i];
    }
}

// Joins each state's rows, one a route, into one.
static Tensor *flatten(Tape *tape, Tensor *x, int routes) {
    Tensor *result = tape_result(tape, x->rows / routes, x->columns * routes,
                                 (Origin){flatten_backward, {x}, NULL});
    if (!tape->failed) {
        memcpy(result->values, x->values, tensor_size(x) * sizeof(float));
    }
    return result;
}

Tensor *q_values(Tape *tape, const QNetwork *network, const float *features, int count,
                 float dropout) {
    Tensor *x = nn_input(tape, count * network->routes, ROUTE_FEATURES, features);
    x = flatten(tape, nn_linear_relu(tape, &network->per_route, x), network->routes);
    x = nn_linear_relu(tape, &network->hidden, nn_dropout(tape, x, dropout));
    return nn_linear(tape, &network->output, x);
}
