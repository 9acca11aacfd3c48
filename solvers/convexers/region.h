// An instance as the search sees it: the depot and the customers that a tour could use, with time
// counted in the cells of the exact model's grid.
//
// A tour is a permutation of these nodes. Node 0 is the depot and ends it; the rest is inactive.
#pragma once

#include "sim/opswtw/instance.h"

enum {
    MAX_CELLS = 2000,
};

typedef struct {
    int number; // in the instance
    int opens;  // these are at most limit + 1
    int closes;
    double prize;
} Site;

typedef struct {
    int size;
    Site *sites;    // the depot, then the customers by the middle of their windows
    int *distances; // size x size, each at most 2 * (limit + 1)
    int limit;      // at most MAX_CELLS
    double overtime_penalty;
} Region;

MUST_USE bool region_create(Region *region, const Opswtw *instance, Error *error);

static inline int region_distance(const Region *region, int from, int to) {
    return region->distances[from * region->size + to];
}

// Adds a tour to a solution, in the instance's numbers.
MUST_USE bool region_export(const Region *region, const int *tour, Solution *solution,
                            Error *error);

void region_free(Region *region);
