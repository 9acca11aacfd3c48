// Tours as points of a box. Coordinate i is on 0..n-i, and its whole part is an index into the
// sorted list of the nodes that are still unused, the depot included.
#pragma once

// Writes the tour from depot to depot, and returns its length. `tour` has room for n + 1 numbers.
int encoding_decode(const double *point, int n_nodes, int *tour);

static inline double encoding_extent(int n_nodes, int coordinate) {
    return n_nodes - coordinate;
}
