#include "sim/optw/instance.h"
#include "solvers/learning/map.h"

enum {
    LONGEST_DAY = 1 << 22, // so that a float holds the sum of four times exactly
    NEIGHBOURS = 3,        // a typical leg goes to the last of so many nearest places
};

static bool is_kept(const Optw *instance, int index) {
    const OptwNode *depot = &instance->nodes[0];
    const OptwNode *node = &instance->nodes[index];
    OptwTime travel = optw_travel(instance, 0, index);
    OptwTime start = optw_visit_start(node, depot->opens + travel);
    return index == 0 ||
           (start <= node->closes && start + node->duration + travel <= depot->closes);
}

static float round_up(OptwTime time, OptwTime quantum) {
    OptwTime whole = (time + quantum - 1) / quantum;
    return (float)whole;
}

static float round_down(OptwTime time, OptwTime quantum) {
    OptwTime whole = time / quantum;
    return (float)whole;
}

static Place place_of(const Optw *instance, int index, OptwTime quantum) {
    const OptwNode *depot = &instance->nodes[0];
    const OptwNode *node = &instance->nodes[index];
    OptwTime closes = node->closes < depot->closes ? node->closes : depot->closes;
    double scale = (double)OPTW_TICKS_PER_UNIT / (double)quantum;
    return (Place){.x = (float)((node->point.x - depot->point.x) * scale),
                   .y = (float)((node->point.y - depot->point.y) * scale),
                   .opens = round_up(optw_visit_start(node, depot->opens) - depot->opens, quantum),
                   .closes = round_down(closes - depot->opens, quantum),
                   .duration = round_up(node->duration, quantum),
                   .prize = (float)node->score,
                   .home = round_up(optw_travel(instance, index, 0), quantum),
                   .node = index};
}

static float typical_leg(const Map *map, int from) {
    float nearest[NEIGHBOURS + 1]; // with the place itself
    int count = 0;
    for (int to = 0; to < map->size; to++) {
        float length = map_travel(map, from, to);
        for (int i = 0; i < count; i++) {
            float longer = length > nearest[i] ? length : nearest[i];
            nearest[i] += length - longer;
            length = longer;
        }
        if (count <= NEIGHBOURS) {
            nearest[count++] = length;
        }
    }
    return count ? nearest[count - 1] : 0;
}

static void set_scales(Map *map) {
    double prizes = 0;
    double paces = 0;
    for (int i = 1; i < map->size; i++) {
        prizes += map->places[i].prize;
        paces += map->places[i].duration + typical_leg(map, i);
    }
    int customers = map->size - 1;
    map->pace = paces > customers ? (float)(paces / customers) : 1;
    for (int i = 1; prizes > 0 && i < map->size; i++) {
        map->places[i].prize *= (float)(customers / prizes);
    }
}

bool map_of_optw(Map *map, const Instance *instance, Error *error) {
    const Optw *optw = optw_of(instance);
    OptwTime day = optw->nodes[0].closes - optw->nodes[0].opens;
    OptwTime quantum = 1;
    while (day / quantum > LONGEST_DAY) {
        quantum *= 10;
    }
    *map = (Map){.instance = instance, .fastest = 1, .limit = round_down(day, quantum)};
    int size = 0;
    for (int i = 0; i < instance->n_nodes; i++) {
        size += is_kept(optw, i);
    }
    if (!map_allocate(map, size, error)) {
        return false;
    }
    for (int i = 0, place = 0; i < instance->n_nodes; i++) {
        if (is_kept(optw, i)) {
            map->places[place++] = place_of(optw, i, quantum);
        }
    }
    map_sort(map);
    for (int from = 0; from < size; from++) {
        for (int to = 0; to < size; to++) {
            OptwTime length = optw_travel(optw, map->places[from].node, map->places[to].node);
            map->travel[(size_t)from * size + to] = round_up(length, quantum);
        }
    }
    set_scales(map);
    return true;
}
