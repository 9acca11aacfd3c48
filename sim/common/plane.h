// What the deterministic problems share: nodes in the plane, within the same limits.
#pragma once

#include "sim/problem.h"
#include "sim/random/pcg32.h"

#include <math.h>

enum {
    PLANE_MIN_NODES = 2,
    PLANE_MAX_NODES = 5000,
    PLANE_MAX_COORDINATE = 10000000, // in absolute value
    PLANE_MAX_AMOUNT = 1000000000,   // of a time, a demand or a profit
};

typedef struct {
    double x;
    double y;
} Point;

static inline double point_distance(Point from, Point to) {
    double dx = from.x - to.x;
    double dy = from.y - to.y;
    return sqrt(dx * dx + dy * dy);
}

// A point with whole coordinates below `side`.
Point point_random(Pcg32 *rng, int side);

// Opens the JSON object of a node in an array, and writes its number and place.
void point_emit_node(Buffer *out, int node, Point point);

// A zeroed instance of `size` bytes that begins with its Instance, followed in the same block by
// `n_nodes` nodes.
MUST_USE void *plane_instance_create(const Problem *problem, size_t size, int n_nodes,
                                     size_t node_size, Error *error);

// The `destroy` of an instance that is that one block.
void plane_instance_destroy(Instance *instance);
