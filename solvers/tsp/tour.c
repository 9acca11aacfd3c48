#include "solvers/tsp/tour.h"

static int width_for(int n) {
    return n - 1 < TSP_MAX_NEIGHBOURS ? n - 1 : TSP_MAX_NEIGHBOURS;
}

bool tsp_graph_init(TspGraph *graph, int capacity, Arena *arena, Error *error) {
    size_t n = (size_t)capacity;
    *graph = (TspGraph){
        .n = capacity,
        .distances = arena_allocate(arena, n * n, sizeof(int), error),
        .nearest = arena_allocate(arena, n * width_for(capacity), sizeof(int), error),
    };
    return graph->distances && graph->nearest;
}

void tsp_graph_index(TspGraph *graph) {
    graph->width = width_for(graph->n);
    for (int node = 0; node < graph->n; node++) {
        const int *row = tsp_row(graph, node);
        int *nearest = graph->nearest + (size_t)node * graph->width;
        for (int other = 0, count = 0; other < graph->n; other++) {
            if (other == node || (count == graph->width && row[other] >= row[nearest[count - 1]])) {
                continue;
            }
            count += count < graph->width;
            int at = count - 1;
            for (; at > 0 && row[nearest[at - 1]] > row[other]; at--) {
                nearest[at] = nearest[at - 1];
            }
            nearest[at] = other;
        }
    }
}

bool tsp_tour_init(TspTour *tour, int capacity, Arena *arena, Error *error) {
    *tour = (TspTour){.capacity = capacity,
                      .order = arena_allocate(arena, capacity, sizeof(int), error),
                      .position = arena_allocate(arena, capacity, sizeof(int), error)};
    if (!tour->order || !tour->position) {
        return false;
    }
    tsp_tour_locate(tour);
    return true;
}

void tsp_tour_copy(TspTour *into, const TspTour *from) {
    memcpy(into->order, from->order, (size_t)from->size * sizeof(int));
    memcpy(into->position, from->position, (size_t)from->capacity * sizeof(int));
    into->size = from->size;
    into->length = from->length;
}

void tsp_tour_locate(TspTour *tour) {
    memset(tour->position, TSP_ABSENT, (size_t)tour->capacity * sizeof(int));
    for (int i = 0; i < tour->size; i++) {
        tour->position[tour->order[i]] = i;
    }
}

void tsp_tour_measure(TspTour *tour, const TspGraph *graph) {
    tsp_tour_locate(tour);
    tour->length = 0;
    for (int i = 0; i < tour->size; i++) {
        tour->length += tsp_distance(graph, tour->order[i], tsp_at(tour, i + 1));
    }
}

void tsp_flip(TspTour *tour, int a, int b, int c) {
    int size = tour->size;
    bool forward = tsp_beside(tour, a, 1) == b;
    int first = tour->position[forward ? b : c];
    int last = tour->position[forward ? c : b];
    int count = last - first + 1 + (last < first ? size : 0);
    if (2 * count > size) { // reversing the rest gives the same tour
        int beyond = last + 1 == size ? 0 : last + 1;
        last = (first == 0 ? size : first) - 1;
        first = beyond;
        count = size - count;
    }
    for (; count > 1; count -= 2) {
        int head = tour->order[first];
        int tail = tour->order[last];
        tour->order[first] = tail;
        tour->order[last] = head;
        tour->position[tail] = first;
        tour->position[head] = last;
        first = first + 1 == size ? 0 : first + 1;
        last = (last == 0 ? size : last) - 1;
    }
}
