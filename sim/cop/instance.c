#include "sim/cop/instance.h"

#include <stdlib.h>

// TSPLIB's own constants; a better value of pi changes distances.
#define TSPLIB_PI 3.141592
#define TSPLIB_EARTH_RADIUS 6378.388

const char *const cop_metric_names[] = {
    [COP_CEIL_2D] = "CEIL_2D", [COP_EUC_2D] = "EUC_2D",     [COP_ATT] = "ATT",
    [COP_GEO] = "GEO",         [COP_EXPLICIT] = "EXPLICIT", NULL,
};

Cop *cop_create(int n_nodes, Error *error) {
    Cop *instance = plane_instance_create(&cop_problem, sizeof(Cop), n_nodes, sizeof(Point), error);
    if (instance) {
        instance->points = (Point *)(instance + 1);
    }
    return instance;
}

static bool make_room(Cop *instance, size_t members, Error *error) {
    CopCluster *clusters =
        reallocarray(instance->clusters, (size_t)instance->n_clusters + 1, sizeof *clusters);
    instance->clusters = clusters ? clusters : instance->clusters;
    int *grown = reallocarray(instance->members, members, sizeof *grown);
    instance->members = grown ? grown : instance->members;
    return (clusters && grown) || fail(error, ERROR_UNAVAILABLE, "out of memory");
}

bool cop_add_cluster(Cop *instance, double profit, const bool *has, Error *error) {
    CopCluster cluster = {.profit = profit};
    if (instance->n_clusters > 0) {
        const CopCluster *last = &instance->clusters[instance->n_clusters - 1];
        cluster.first = last->first + last->size;
    }
    for (int i = 0; i < instance->base.n_nodes; i++) {
        cluster.size += has[i];
    }
    if (cluster.size == 0) {
        return fail(error, ERROR_INVALID, "the cluster has no vertices");
    }
    if (!make_room(instance, (size_t)cluster.first + (size_t)cluster.size, error)) {
        return false;
    }
    for (int i = 0, at = cluster.first; i < instance->base.n_nodes; i++) {
        if (has[i]) {
            instance->members[at++] = i;
        }
    }
    instance->clusters[instance->n_clusters++] = cluster;
    instance->base.bytes += sizeof cluster + (size_t)cluster.size * sizeof(int);
    return true;
}

void cop_destroy(Instance *base) {
    const Cop *instance = cop_of(base);
    free(instance->matrix);
    free(instance->clusters);
    free(instance->members);
    free(base);
}

// A coordinate is degrees and minutes, as DDD.MM.
static double radians(double coordinate) {
    double degrees = trunc(coordinate);
    return TSPLIB_PI * (degrees + 5 * (coordinate - degrees) / 3) / 180;
}

static int geographical(Point from, Point to) {
    double q1 = cos(radians(from.y) - radians(to.y));
    double q2 = cos(radians(from.x) - radians(to.x));
    double q3 = cos(radians(from.x) + radians(to.x));
    double cosine = fmax(-1, fmin(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2));
    return (int)(TSPLIB_EARTH_RADIUS * acos(cosine) + 1);
}

int cop_distance(const Cop *instance, int from, int to) {
    Point a = instance->points[from];
    Point b = instance->points[to];
    switch (instance->metric) {
    case COP_CEIL_2D:
        return (int)ceil(point_distance(a, b));
    case COP_EUC_2D:
        return (int)floor(point_distance(a, b) + 0.5);
    case COP_ATT:
        return (int)ceil(sqrt(((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) / 10));
    case COP_GEO:
        return from == to ? 0 : geographical(a, b);
    case COP_EXPLICIT:
        break;
    }
    return instance->matrix[(size_t)from * instance->base.n_nodes + to];
}

int *cop_distance_matrix(const Cop *instance, Error *error) {
    size_t n = (size_t)instance->base.n_nodes;
    int *matrix = allocate(n * n, sizeof *matrix, error);
    for (int from = 0; matrix && from < instance->base.n_nodes; from++) {
        for (int to = 0; to < from; to++) {
            matrix[from * n + to] = matrix[to * n + from] = cop_distance(instance, from, to);
        }
    }
    return matrix;
}
