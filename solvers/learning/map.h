// An instance as the networks see it, whether its travel times are random (OPSWTW) or not (OPTW):
// arrays of floats over its places. Place 0 is the depot.
#pragma once

#include "sim/problem.h"

enum {
    MAP_MAX_PLACES = 2000,
    MAP_SYMMETRIES = 8,
    MAP_PADDING = 16, // floats after the last travel time, so that a row can be read in vectors
};

typedef struct {
    float x;
    float y;
    float opens;
    float closes;
    float duration; // of a visit
    float prize;
    float home; // the travel time to the depot
    int node;   // the index in the instance
} Place;

typedef struct {
    const Instance *instance; // borrowed
    int size;
    Place *places;
    float *travel; // size * size longest travel times, row by origin
    float fastest; // the least share of that time that a leg can take
    float limit;   // the time to be back by; tours start at 0
    float pace;    // OPTW: the time that a typical leg and visit take
    bool blind;    // it has every node, and no place closes when its window does
    int symmetry;  // which of the plane's eight reflections and turns the network sees
} Map;

// Gives a map room for `size` places.
MUST_USE bool map_allocate(Map *map, int size, Error *error);

// The nodes that can be reached with the best of luck, in order of opening; or, if `blind`, all
// nodes in their own order. Free the map afterwards, even if this fails.
MUST_USE bool map_of_opswtw(Map *map, const Instance *instance, bool blind, Error *error);

// The nodes that a tour can serve. Prizes are in units of their mean. Times are whole numbers, so
// that sums are exact; where that takes rounding, it errs on the safe side. Free the map
// afterwards, even if this fails.
MUST_USE bool map_of_optw(Map *map, const Instance *instance, Error *error);

void map_free(Map *map);

// Orders the customers by opening time.
void map_sort(Map *map);

static inline float map_travel(const Map *map, int from, int to) {
    return map->travel[(size_t)from * map->size + to];
}

// When a vehicle that arrives at `arrival` leaves again.
static inline float place_departure(const Place *place, float arrival) {
    return (arrival > place->opens ? arrival : place->opens) + place->duration;
}

// The latest arrival that is in time for the place and, at the longest travel time, for home.
static inline float place_deadline(const Map *map, const Place *place) {
    float last_start = map->limit - place->home - place->duration;
    return place->closes < last_start ? place->closes : last_start;
}

// Whether, with the best of luck, a vehicle can serve `to` next and still be home in time.
static inline bool map_can_serve(const Map *map, int from, float time, int to) {
    const Place *place = &map->places[to];
    float arrival = time + map->fastest * map_travel(map, from, to);
    return (arrival <= place->closes) &
           (place_departure(place, arrival) + map->fastest * place->home <= map->limit);
}

// OPSWTW: the chance that a leg of `length` takes more than `slack`.
static inline float chance_of_overrun(float length, float slack) {
    if (slack >= length || slack < 0) {
        return slack < 0 ? 1.0F : 0.0F;
    }
    return 1 - 0.01F * (float)(int)(100 * slack / length + 1e-3F);
}

// OPSWTW: the mean score of a leg that starts at `time`, over its noise.
static inline float map_expected_gain(const Map *map, int from, float time, int to) {
    const Place *place = &map->places[to];
    float length = map_travel(map, from, to);
    float late = chance_of_overrun(length, place->closes - time);
    float overtime = place->opens > map->limit ? 1 : chance_of_overrun(length, map->limit - time);
    return (1 - late) * place->prize - late - overtime * (float)map->instance->n_nodes;
}
