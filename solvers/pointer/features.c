// The paper scales its features by constants of a region. One network serves every region here, so
// they are scaled by the tourist's own day, the map's extent and its mean prize.
#include "solvers/pointer/features.h"

#include "solvers/pointer/prospects.h"

#include <math.h>

enum {
    STATIC_COUNT = 7,
    DYNAMIC_COUNT = 8,
    EXTRA_COUNT = 12,
};

static float per_day(const Map *map) {
    return 1 / (map->limit > 1 ? map->limit : 1);
}

// Onto -1..1, from 0 and up; `middle` goes to 0.
static float squash(float x, float middle) {
    return (x - middle) / (fabsf(x) + middle);
}

static void describe_map(const Map *map, float *rows) {
    float extent = 1;
    for (int i = 0; i < map->size; i++) {
        extent = fmaxf(extent, map->places[i].home);
    }
    for (const Place *place = map->places; place < map->places + map->size; place++) {
        *rows++ = 2 * place->x / extent;
        *rows++ = 2 * place->y / extent;
        *rows++ = clip_input(2 * place->duration / map->pace - 1);
        *rows++ = 2 * place->opens * per_day(map) - 1;
        *rows++ = 2 * place->closes * per_day(map) - 1;
        *rows++ = clip_input(2 * (place->prize - 1));
        *rows++ = squash(map->limit, 16 * map->pace);
    }
}

static void describe_times(const Map *map, const Place *place, float time, float arrival,
                           float *row) {
    const float times[DYNAMIC_COUNT] = {
        place->opens - time,    place->closes - time,    map->limit - time,    time, arrival,
        place->opens - arrival, place->closes - arrival, map->limit - arrival,
    };
    for (int f = 0; f < DYNAMIC_COUNT; f++) {
        row[f] = times[f] * per_day(map);
    }
}

// On the scale of one leg, where the paper's features are on that of the whole day.
static void describe_extras(Outlook *outlook, const Map *map, const Situation *from, int index,
                            float *row) {
    const Place *place = &map->places[index];
    float pace = map->pace;
    float length = map_travel(map, from->at, index);
    float departure = place_departure(place, from->time + length);
    float start = departure - place->duration;
    float taken = departure - from->time;
    Prospects after = prospects_from(outlook, map, index, departure);
    const float extras[EXTRA_COUNT] = {
        2 * squash(length, 0.5F * pace),
        2 * squash(start - from->time - length, pace),
        2 * squash(start - from->time, pace),
        3 * squash(place->prize * pace / (taken + RATE_OVERHEAD * pace), 0.7F),
        2 * squash(place_deadline(map, place) - start, 3 * pace),
        2 * squash(map->limit - departure - place->home, 3 * pace),
        clip_input((place->home - map->places[from->at].home) / pace),
        3 * squash(after.best_rate, 1.3F),
        3 * squash(after.richness, 10),
        3 * squash(after.nearby, 4),
        2 * squash(after.lost, 4),
        index == 0 ? 2 : 0,
    };
    memcpy(row, extras, sizeof extras);
}

static void describe(const Moves *moves, int situation, Outlook *outlook, float *rows) {
    const Situation *from = &moves->frontier.situations[situation];
    const Map *map = &moves->frontier.maps[from->map];
    const int *starts = moves->pairs.of_query.starts;
    if (outlook) {
        outlook_fill(outlook, map, frontier_open(&moves->frontier, situation));
    }
    for (int move = starts[situation]; move < starts[situation + 1]; move++) {
        int index = move_place(moves, situation, move);
        float arrival = from->time + map_travel(map, from->at, index);
        describe_times(map, &map->places[index], from->time, arrival, rows);
        rows += DYNAMIC_COUNT;
        if (outlook) {
            describe_extras(outlook, map, from, index, rows);
            rows += EXTRA_COUNT;
        }
    }
}

static void describe_plainly(const Moves *moves, int situation, float *rows) {
    describe(moves, situation, NULL, rows);
}

static void describe_fully(const Moves *moves, int situation, float *rows) {
    Outlook outlook;
    describe(moves, situation, &outlook, rows);
}

static void build(Network *network) {
    static const Features plain = {STATIC_COUNT, DYNAMIC_COUNT, describe_map, describe_plainly};
    static const Features full = {STATIC_COUNT, DYNAMIC_COUNT + EXTRA_COUNT, describe_map,
                                  describe_fully};
    recurrent_build(network, network->shape.extra_inputs ? &full : &plain);
}

const NetworkKind pointer_kind = {
    .name = "pointer",
    .size = sizeof(RecurrentNetwork),
    .attends = true,
    .remembers = true,
    .build = build,
    .encode = recurrent_encode,
    .weigh = recurrent_weigh,
};
