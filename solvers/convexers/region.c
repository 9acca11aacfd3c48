#include "solvers/convexers/region.h"

#include "solvers/permutation/permutation.h"

#include <stdlib.h>

enum {
    LEAST_CELLS = 256,
};

// A customer is of no use if a trip to it alone fails more often than not.
static bool is_usable(const Opswtw *instance, int index) {
    const OpswtwNode *node = &instance->nodes[index];
    double arrival = opswtw_distance(instance, 0, index) / 2.0;
    double home = fmax(arrival, node->opens) + opswtw_distance(instance, index, 0) / 2.0;
    return arrival <= node->closes && home <= instance->time_limit;
}

// The indices of the usable nodes, in the region's order.
static int list_usable(const Opswtw *instance, int *indices) {
    double middles[OPSWTW_MAX_NODES];
    int count = 0;
    indices[count++] = 0;
    for (int index = 1; index < instance->base.n_nodes; index++) {
        middles[index] = ((double)instance->nodes[index].opens + instance->nodes[index].closes) / 2;
        if (is_usable(instance, index)) {
            indices[count++] = index;
        }
    }
    permutation_sort(indices + 1, count - 1, middles);
    return count;
}

// A unit of time is a whole number of cells, unless that would make too many.
static double cells_per_unit(int time_limit) {
    double units = fmax(time_limit, 1);
    return units > MAX_CELLS ? MAX_CELLS / units : ceil(LEAST_CELLS / units);
}

static int cells_of(double scale, int units, int most) {
    return (int)fmin(round(scale * units), most);
}

bool region_create(Region *region, const Opswtw *instance, Error *error) {
    int indices[OPSWTW_MAX_NODES];
    int size = list_usable(instance, indices);
    double scale = cells_per_unit(instance->time_limit);
    *region = (Region){
        .size = size,
        .sites = allocate((size_t)size, sizeof(Site), error),
        .distances = allocate((size_t)size * size, sizeof(int), error),
        .limit = (int)round(scale * instance->time_limit),
        .overtime_penalty = instance->base.n_nodes,
    };
    if (!region->sites || !region->distances) {
        return false;
    }
    int beyond = region->limit + 1;
    for (int from = 0; from < size; from++) {
        const OpswtwNode *node = &instance->nodes[indices[from]];
        region->sites[from] = (Site){indices[from] + 1, cells_of(scale, node->opens, beyond),
                                     cells_of(scale, node->closes, beyond), node->prize};
        for (int to = 0; to < size; to++) {
            int distance = opswtw_distance(instance, indices[from], indices[to]);
            region->distances[from * size + to] = cells_of(scale, distance, 2 * beyond);
        }
    }
    return true;
}

bool region_export(const Region *region, const int *tour, Solution *solution, Error *error) {
    int nodes[OPSWTW_MAX_NODES + 1] = {1};
    int legs = permutation_find(tour, 0) + 1;
    for (int i = 0; i < legs; i++) {
        nodes[i + 1] = region->sites[tour[i]].number;
    }
    return solution_add_route(solution, (Route){nodes, legs + 1}, error);
}

void region_free(Region *region) {
    free(region->sites);
    free(region->distances);
    *region = (Region){0};
}
