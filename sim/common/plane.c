#include "sim/common/plane.h"

#include "base/emit.h"

#include <stdlib.h>

Point point_random(Pcg32 *rng, int side) {
    // Two statements, because the order within an initialiser is not defined.
    double x = pcg32_below(rng, side);
    return (Point){x, pcg32_below(rng, side)};
}

void point_emit_node(Buffer *out, int node, Point point) {
    emit_object(out, NULL);
    emit_int(out, "node", node);
    emit_number(out, "x", point.x);
    emit_number(out, "y", point.y);
}

void *plane_instance_create(const Problem *problem, size_t size, int n_nodes, size_t node_size,
                            Error *error) {
    if (n_nodes < PLANE_MIN_NODES || n_nodes > PLANE_MAX_NODES) {
        error_set(error, ERROR_INVALID, "an instance has %d to %d nodes, not %d", PLANE_MIN_NODES,
                  PLANE_MAX_NODES, n_nodes);
        return NULL;
    }
    size_t bytes = size + (size_t)n_nodes * node_size;
    Instance *instance = allocate(1, bytes, error);
    if (instance) {
        *instance =
            (Instance){.problem = problem, .n_nodes = n_nodes, .bytes = bytes, .references = 1};
    }
    return instance;
}

void plane_instance_destroy(Instance *instance) {
    free(instance);
}
