// Closed tours through some of the nodes of a symmetric graph.
#pragma once

#include "base/arena.h"

#include <stdint.h>

enum {
    TSP_ABSENT = -1,
    TSP_MAX_NEIGHBOURS = 128,
    TSP_MAX_DISTANCE = 500000000, // so that the sum of four fits an int
};

typedef struct {
    int n;
    int *distances; // n * n
    int width;      // of a row of `nearest`
    int *nearest;   // for each node the others, nearest first
} TspGraph;

// Room for `capacity` nodes. Set `n` if there are fewer, fill `distances`, then call
// tsp_graph_index.
MUST_USE bool tsp_graph_init(TspGraph *graph, int capacity, Arena *arena, Error *error);
void tsp_graph_index(TspGraph *graph);

static inline const int *tsp_row(const TspGraph *graph, int node) {
    return graph->distances + (size_t)node * graph->n;
}

static inline int tsp_distance(const TspGraph *graph, int from, int to) {
    return tsp_row(graph, from)[to];
}

typedef struct {
    int capacity; // the nodes of the graph, or more
    int size;
    int *order;
    int *position; // by node, or TSP_ABSENT
    int64_t length;
} TspTour;

// Starts with no nodes.
MUST_USE bool tsp_tour_init(TspTour *tour, int capacity, Arena *arena, Error *error);

// Between tours of one capacity.
void tsp_tour_copy(TspTour *into, const TspTour *from);

// Sets `position` from `order` and `size`.
void tsp_tour_locate(TspTour *tour);

// The same, and sets `length` too.
void tsp_tour_measure(TspTour *tour, const TspGraph *graph);

// The node at any position from -size to 2 * size - 1.
static inline int tsp_at(const TspTour *tour, int position) {
    position += position < 0 ? tour->size : 0;
    return tour->order[position - (position >= tour->size ? tour->size : 0)];
}

// The node that is `steps` ahead of another, or behind it.
static inline int tsp_beside(const TspTour *tour, int node, int steps) {
    return tsp_at(tour, tour->position[node] + steps);
}

// Replaces the edges a-b and c-d, which run the same way, with a-c and b-d. It may turn the whole
// tour round, and leaves `length` to the caller.
void tsp_flip(TspTour *tour, int a, int b, int c);
