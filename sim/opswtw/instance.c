#include "sim/opswtw/instance.h"

#include <stdlib.h>

Opswtw *opswtw_create(int n_nodes, Error *error) {
    if (n_nodes < OPSWTW_MIN_NODES || n_nodes > OPSWTW_MAX_NODES) {
        error_set(error, ERROR_INVALID, "an instance has %d to %d nodes, not %d", OPSWTW_MIN_NODES,
                  OPSWTW_MAX_NODES, n_nodes);
        return NULL;
    }
    size_t bytes = sizeof(Opswtw) + (size_t)n_nodes * sizeof(OpswtwNode);
    Opswtw *instance = allocate(1, bytes, error);
    if (instance) {
        instance->base = (Instance){&opswtw_problem, n_nodes, bytes, NULL, 1};
        instance->nodes = (OpswtwNode *)(instance + 1);
    }
    return instance;
}

bool opswtw_add_matrix(Opswtw *instance, Error *error) {
    size_t cells = (size_t)instance->base.n_nodes * instance->base.n_nodes;
    instance->matrix = allocate(cells, sizeof *instance->matrix, error);
    instance->base.bytes += cells * sizeof *instance->matrix;
    return instance->matrix != NULL;
}

void opswtw_destroy(Instance *instance) {
    free((void *)instance->generator_stream);
    free(opswtw_of(instance)->matrix);
    free(instance);
}
