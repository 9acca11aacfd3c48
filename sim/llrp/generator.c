// A seed keeps its instance, so neither these numbers nor the order of the draws may change.
#include "sim/llrp/instance.h"

enum {
    STREAM = 4,
    SIDE = 101,
    NODES_PER_DEPOT = 12,
    DEPOTS_PER_OPEN_ONE = 3,
    LEAST_DEMAND = 10,
    MOST_DEMAND = 20,
    CAPACITY = 150,
};

Instance *llrp_generate(int n_nodes, uint32_t seed, Error *error) {
    int n_depots = 1 + n_nodes / NODES_PER_DEPOT;
    Llrp *instance = llrp_create(n_nodes - n_depots, n_depots, error);
    if (!instance) {
        return NULL;
    }
    Pcg32 rng = pcg32_seeded(seed, STREAM);
    int total = 0;
    for (int i = 0; i < n_nodes; i++) {
        LlrpNode *node = &instance->nodes[i];
        node->point = point_random(&rng, SIDE);
        if (i < instance->n_customers) {
            node->demand = LEAST_DEMAND + pcg32_below(&rng, MOST_DEMAND - LEAST_DEMAND + 1);
            total += node->demand;
        }
    }
    instance->capacity = CAPACITY;
    // Enough for the customers in any order, if each route is filled before the next is begun.
    instance->vehicles = 1 + total / (CAPACITY - MOST_DEMAND);
    instance->max_depots = 1 + n_depots / DEPOTS_PER_OPEN_ONE;
    return &instance->base;
}
