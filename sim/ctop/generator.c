// A seed keeps its instance, so neither these numbers nor the order of the draws may change.
#include "sim/ctop/instance.h"

enum {
    STREAM = 3,
    SIDE = 101,
    CENTRE = 50,
    MOST_DEMAND = 30,
    MOST_SERVICE = 10,
    MOST_PROFIT = 30,
    // A route has room for about ten customers, and the fleet for a third of them all.
    CAPACITY = 150,
    MAX_DURATION = 200,
    NODES_PER_VEHICLE = 30,
};

Instance *ctop_generate(int n_nodes, uint32_t seed, Error *error) {
    Ctop *instance = ctop_create(n_nodes, error);
    if (!instance) {
        return NULL;
    }
    instance->vehicles = 1 + n_nodes / NODES_PER_VEHICLE;
    instance->capacity = CAPACITY;
    instance->max_duration = MAX_DURATION;
    instance->service_counts = true;
    instance->nodes[0].point = (Point){CENTRE, CENTRE};
    Pcg32 rng = pcg32_seeded(seed, STREAM);
    for (int i = 1; i < n_nodes; i++) {
        CtopNode *node = &instance->nodes[i];
        node->point = point_random(&rng, SIDE);
        node->demand = 1 + pcg32_below(&rng, MOST_DEMAND);
        node->service = 1 + pcg32_below(&rng, MOST_SERVICE);
        node->profit = 1 + pcg32_below(&rng, MOST_PROFIT);
    }
    return &instance->base;
}
