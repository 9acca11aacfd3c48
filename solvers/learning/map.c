#include "solvers/learning/map.h"

#include "sim/opswtw/instance.h"

#include <stdlib.h>

bool map_allocate(Map *map, int size, Error *error) {
    if (size > MAP_MAX_PLACES) {
        return fail(error, ERROR_TOO_LARGE,
                    "the networks take at most %d nodes, and %d can be reached", MAP_MAX_PLACES,
                    size);
    }
    map->size = size;
    map->places = allocate(size, sizeof *map->places, error);
    map->travel = allocate((size_t)size * size + MAP_PADDING, sizeof *map->travel, error);
    return map->places && map->travel;
}

void map_free(Map *map) {
    free(map->places);
    free(map->travel);
    *map = (Map){0};
}

static int by_opening(const void *left, const void *right) {
    const Place *a = left;
    const Place *b = right;
    return a->opens != b->opens ? (a->opens > b->opens) - (a->opens < b->opens) : a->node - b->node;
}

void map_sort(Map *map) {
    qsort(map->places + 1, map->size - 1, sizeof *map->places, by_opening);
}

static bool is_kept(const Opswtw *instance, int node, bool blind) {
    Ticks earliest_return =
        ticks_of(instance->nodes[node].opens) + opswtw_distance(instance, node, 0);
    return blind || node == 0 || earliest_return <= ticks_of(instance->time_limit);
}

bool map_of_opswtw(Map *map, const Instance *instance, bool blind, Error *error) {
    const Opswtw *opswtw = opswtw_of(instance);
    *map = (Map){.instance = instance,
                 .fastest = 1.0F / TICKS_PER_UNIT,
                 .limit = (float)opswtw->time_limit,
                 .blind = blind};
    int size = 0;
    for (int i = 0; i < instance->n_nodes; i++) {
        size += is_kept(opswtw, i, blind);
    }
    if (!map_allocate(map, size, error)) {
        return false;
    }
    Place *place = map->places;
    for (int i = 0; i < instance->n_nodes; i++) {
        const OpswtwNode *node = &opswtw->nodes[i];
        if (is_kept(opswtw, i, blind)) {
            *place++ = (Place){.x = (float)node->x,
                               .y = (float)node->y,
                               .opens = (float)node->opens,
                               .closes = (float)node->closes,
                               .prize = (float)node->prize,
                               .home = (float)opswtw_distance(opswtw, i, 0),
                               .node = i};
        }
    }
    if (!blind) {
        map_sort(map);
    }
    for (int from = 0; from < size; from++) {
        for (int to = 0; to < size; to++) {
            int length = opswtw_distance(opswtw, map->places[from].node, map->places[to].node);
            map->travel[(size_t)from * size + to] = (float)length;
        }
    }
    return true;
}
