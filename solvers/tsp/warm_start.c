// Adding nodes to a good tour and taking them out, so that Lin-Kernighan has little left to do.
#include "solvers/tsp/lin_kernighan.h"

#include <limits.h>

// `legs[i]` is the length of the edge that ends at position i.
static void insert_cheapest(const TspGraph *graph, TspTour *tour, int *legs, int node) {
    const int *row = tsp_row(graph, node);
    int *order = tour->order;
    int least = INT_MAX;
    int best = 0;
    for (int i = 0, from_previous = row[order[tour->size - 1]]; i < tour->size; i++) {
        int detour = from_previous + row[order[i]] - legs[i];
        from_previous = row[order[i]];
        if (detour < least) {
            least = detour;
            best = i;
        }
    }
    int previous = tsp_at(tour, best - 1);
    size_t moved = (size_t)(tour->size++ - best) * sizeof(int);
    memmove(order + best + 1, order + best, moved);
    memmove(legs + best + 1, legs + best, moved);
    order[best] = node;
    legs[best] = row[previous];
    legs[best + 1] = row[order[best + 1]];
    tour->length += least;
}

bool lk_insert(LinKernighan *lk, TspTour *into, const TspTour *from, const int *nodes, int count,
               int64_t most) {
    into->size = from->size;
    into->length = from->length;
    for (int i = 0, previous = from->order[from->size - 1]; i < from->size; i++) {
        into->order[i] = from->order[i];
        lk->legs[i] = tsp_distance(lk->graph, previous, from->order[i]);
        previous = from->order[i];
    }
    for (int i = 0; i < count; i++) {
        insert_cheapest(lk->graph, into, lk->legs, nodes[i]);
        if (into->length > most) {
            return false;
        }
    }
    tsp_tour_locate(into);
    for (int i = 0; i < count; i++) {
        lk_wake(lk, nodes[i]);
    }
    return true;
}

void lk_remove(LinKernighan *lk, TspTour *tour, const int *nodes, int count) {
    for (int i = 0; i < count; i++) {
        lk_wake(lk, tsp_beside(tour, nodes[i], -1));
        lk_wake(lk, tsp_beside(tour, nodes[i], 1));
    }
    for (int i = 0; i < count; i++) {
        tour->position[nodes[i]] = TSP_ABSENT;
    }
    int kept = 0;
    for (int i = 0; i < tour->size; i++) {
        if (tour->position[tour->order[i]] != TSP_ABSENT) {
            tour->order[kept++] = tour->order[i];
        }
    }
    tour->size = kept;
    tsp_tour_measure(tour, lk->graph);
}
