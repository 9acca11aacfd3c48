#include "solvers/ratel/features.h"

enum {
    STATIC_COUNT = 11,
    DYNAMIC_COUNT = 34,
};

// Times are in units of a quarter of the time limit, not the whole of it: a decision turns on a few
// hundredths of the limit, and larger inputs are learned sooner.
static const float time_units = 4;

static float least(float a, float b) {
    return a < b ? a : b;
}

static float most(float a, float b) {
    return a > b ? a : b;
}

static float ratio(float numerator, float denominator, float otherwise) {
    return denominator != 0 ? numerator / denominator : otherwise;
}

// With its window cut to the time limit.
static Place clipped(const Map *map, int index) {
    Place place = map->places[index];
    place.closes = least(place.closes, map->limit);
    place.opens = least(place.opens, place.closes);
    return place;
}

// The centres and scales are round figures for the reachable nodes of generated instances.
static void describe_map(const Map *map, float *rows) {
    float limit = map->limit;
    for (int i = 0; i < map->size; i++) {
        Place place = clipped(map, i);
        float window = place.closes - place.opens;
        const float row[STATIC_COUNT] = {
            place.x / 200,
            place.y / 50,
            (place.opens - 250) / 180,
            (place.closes - 300) / 180,
            (place.prize - 0.47F) / 0.27F,
            (limit - 480) / 120,
            (window - 60) / 60,
            (ratio(place.prize, window, 0) - 0.015F) / 0.03F,
            (limit - place.closes - 200) / 170,
            (limit - place.opens - 250) / 170,
            (ratio(place.prize, place.home, 0) - 0.0068F) / 0.0015F,
        };
        for (int f = 0; f < STATIC_COUNT; f++) {
            *rows++ = clip_input(row[f]);
        }
    }
}

// Eight features of a visit, if every leg takes `pace` times its longest time.
static float *describe_visit(const Map *map, const Place *place, float time, float length,
                             float pace, float *row) {
    float arrival = time + pace * length;
    float start = most(arrival, place->opens);
    float back = start + pace * place->home;
    float unit = time_units / most(map->limit, 1);
    float worth = place->prize / unit;
    *row++ = (start - arrival) * unit;
    *row++ = start * unit;
    *row++ = start <= place->closes;
    *row++ = back <= map->limit;
    *row++ = start <= place->closes && back <= map->limit;
    *row++ = ratio(worth, start, -1);
    *row++ = ratio(worth, back, -1);
    *row++ = ratio(worth, place->closes - arrival, -1);
    return row;
}

// Ten features of the chances of missing the window and the time limit.
static void describe_risks(const Map *map, const Place *place, float time, float length,
                           float *row) {
    float unit = time_units / most(map->limit, 1);
    float arrival = time + length;
    float back = most(arrival, place->opens) + place->home;
    float lateness = most(arrival - place->closes, 0);
    float late = ratio(lateness, length, 0);
    float expected = (1 - late) * place->prize - late;
    float overtime = most(back - map->limit, 0);
    float over = ratio(overtime, back - time, 0);
    float penalty = over * (float)map->instance->n_nodes;
    *row++ = lateness * unit;
    *row++ = late;
    *row++ = expected;
    *row++ = overtime * unit;
    *row++ = over;
    *row++ = most(-1.1F, (1 - over) * place->prize - penalty);
    *row++ = most(-1.2F, (1 - over) * expected - penalty);
    *row++ = arrival <= map->limit;
    *row++ = most(arrival - map->limit, 0) * unit;
    *row = ratio(most(arrival - map->limit, 0), length, 0);
}

static void describe_move(const Map *map, const Situation *from, int index, float *row) {
    Place place = clipped(map, index);
    float unit = time_units / most(map->limit, 1);
    float time = from->time;
    float length = map_travel(map, from->at, index);
    float arrival = time + length;
    float *next = row;
    *next++ = (place.opens - time) * unit;
    *next++ = (place.closes - time) * unit;
    *next++ = (map->limit - time) * unit;
    *next++ = time * unit;
    *next++ = arrival * unit;
    *next++ = (place.opens - arrival) * unit;
    *next++ = (place.closes - arrival) * unit;
    *next++ = (map->limit - arrival) * unit;
    next = describe_visit(map, &place, time, length, 1, next);
    next = describe_visit(map, &place, time, length, map->fastest, next);
    describe_risks(map, &place, time, length, next);
    for (int f = 0; f < DYNAMIC_COUNT; f++) {
        row[f] = clip_input(row[f]);
    }
}

static void describe_moves(const Moves *moves, int situation, float *rows) {
    const Situation *from = &moves->frontier.situations[situation];
    const int *starts = moves->pairs.of_query.starts;
    for (int move = starts[situation]; move < starts[situation + 1]; move++) {
        describe_move(&moves->frontier.maps[from->map], from, move_place(moves, situation, move),
                      rows);
        rows += DYNAMIC_COUNT;
    }
}

static void build(Network *network) {
    static const Features features = {STATIC_COUNT, DYNAMIC_COUNT, describe_map, describe_moves};
    recurrent_build(network, &features);
}

const NetworkKind ratel_kind = {
    .name = "ratel",
    .size = sizeof(RecurrentNetwork),
    .attends = true,
    .remembers = true,
    .build = build,
    .encode = recurrent_encode,
    .weigh = recurrent_weigh,
};
