#include "tests/support/random_cases.h"

#include "tests/support/files.h"

#include <stdlib.h>

static void roughen(Pcg32 *rng, Opswtw *instance) {
    int n_nodes = instance->base.n_nodes;
    for (int i = 0; i < n_nodes * n_nodes; i++) {
        instance->matrix[i] = i % (n_nodes + 1) && pcg32_below(rng, 8) ? pcg32_below(rng, 90) : 0;
    }
    for (int i = 0; i < n_nodes; i++) {
        instance->nodes[i].prize = pcg32_uniform(rng);
    }
    instance->nodes[0].closes = pcg32_below(rng, 2 * instance->time_limit + 1);
}

Opswtw *random_instance(Pcg32 *rng, int n_nodes) {
    Error error;
    Opswtw *instance = opswtw_generate(n_nodes, pcg32_next(rng), &error);
    bool rough = pcg32_below(rng, 3) == 0;
    if (!instance || (rough && !opswtw_add_matrix(instance, &error))) {
        give_up("%s", error.message);
    }
    if (rough) {
        roughen(rng, instance);
    }
    return instance;
}

static int by_closing_time(const void *a, const void *b, void *nodes) {
    const OpswtwNode *all = nodes;
    int gap = all[*(const int *)a - 1].closes - all[*(const int *)b - 1].closes;
    return gap ? gap : *(const int *)a - *(const int *)b;
}

Route random_tour(Pcg32 *rng, const Opswtw *instance, int most, int *nodes) {
    int n_nodes = instance->base.n_nodes;
    for (int i = 0; i < n_nodes; i++) {
        nodes[i] = i + 1;
    }
    pcg32_shuffle(rng, nodes + 1, n_nodes - 1);
    int visits = pcg32_below(rng, (most < n_nodes ? most : n_nodes - 1) + 1);
    if (pcg32_below(rng, 4)) {
        int sorted = visits + pcg32_below(rng, n_nodes - visits);
        qsort_r(nodes + 1, (size_t)sorted, sizeof *nodes, by_closing_time, instance->nodes);
    }
    nodes[n_nodes] = visits + 1 < n_nodes ? nodes[visits + 1] : 1;
    nodes[visits + 1] = 1;
    return (Route){nodes, n_nodes + 1};
}
