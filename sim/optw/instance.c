#include "sim/optw/instance.h"

Optw *optw_create(int n_nodes, Error *error) {
    Optw *instance =
        plane_instance_create(&optw_problem, sizeof(Optw), n_nodes, sizeof(OptwNode), error);
    if (instance) {
        instance->nodes = (OptwNode *)(instance + 1);
    }
    return instance;
}

// This is Gama and Fernandes's expression. Rounding makes it one step too low on a few pairs, but
// an exact cut could refuse a route that their code accepts.
OptwTime optw_travel(const Optw *instance, int from, int to) {
    if (instance->matrix) {
        return instance->matrix[(size_t)from * instance->base.n_nodes + to];
    }
    static const int steps_per_unit[] = {1, 10, 100, 1000, OPTW_TICKS_PER_UNIT};
    int steps = steps_per_unit[instance->decimals];
    double distance = point_distance(instance->nodes[from].point, instance->nodes[to].point);
    return (OptwTime)(steps * distance) * (OPTW_TICKS_PER_UNIT / steps);
}

OptwTime *optw_travel_matrix(const Optw *instance, Error *error) {
    int n = instance->base.n_nodes;
    OptwTime *matrix = allocate((size_t)n * n, sizeof *matrix, error);
    for (int from = 0; matrix && from < n; from++) {
        for (int to = 0; to < n; to++) {
            matrix[(size_t)from * n + to] = optw_travel(instance, from, to);
        }
    }
    return matrix;
}
