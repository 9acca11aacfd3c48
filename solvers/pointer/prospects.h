// What could follow a move: the look-ahead mask's facts, summed up as inputs. A narrow network
// learns little geometry from coordinates alone.
#pragma once

#include "solvers/learning/frontier.h"

// Added to every visit's time, in paces, so that no rate is infinite.
#define RATE_OVERHEAD 0.2F

// The open customers of a situation, as arrays by place. The others have no prize.
typedef struct {
    int size; // in whole vectors
    float prize[MAP_MAX_PLACES];
    float opens[MAP_MAX_PLACES];
    float deadline[MAP_MAX_PLACES]; // the latest arrival that can be served
    float duration[MAP_MAX_PLACES];
} Outlook;

// A rate is prize over the time to travel, wait and visit, in units of the map's pace.
typedef struct {
    float best_rate;
    float richness; // the sum of the squared rates
    float nearby;   // the prizes, each weighted by how soon its visit could start
    float lost;     // the prizes that are out of reach from then on
} Prospects;

void outlook_fill(Outlook *outlook, const Map *map, const uint32_t *open);

// Of a vehicle that leaves `place` at `time`.
Prospects prospects_from(Outlook *outlook, const Map *map, int place, float time);
