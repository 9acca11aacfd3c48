// The rule of one leg, on each of the two clocks. Stepping and scoring share it.
#pragma once

#include "sim/opswtw/instance.h"

typedef struct {
    int distance;
    int opens; // the window and prize are those of the node at its end
    int closes;
    Prize prize;
} Leg;

static inline Leg leg_between(const Opswtw *instance, int from, int to) {
    const OpswtwNode *end = &instance->nodes[to];
    return (Leg){opswtw_distance(instance, from, to), end->opens, end->closes, end->prize};
}

// Travels and waits on the exact clock of `pcg` noise. Returns whether the arrival was on time.
static inline bool leg_travel(const Leg *leg, int noise, Ticks *clock) {
    *clock += (Ticks)leg->distance * noise;
    if (*clock > ticks_of(leg->closes)) {
        return false;
    }
    if (*clock < ticks_of(leg->opens)) {
        *clock = ticks_of(leg->opens);
    }
    return true;
}

static inline double leg_duration_2021(const Leg *leg, int noise) {
    return (double)leg->distance * noise / 100.0;
}

// The same on the floating-point clock of 2021. Rounding can decide a tie with the window, so the
// operations must stay as they are.
static inline bool leg_travel_2021(const Leg *leg, int noise, double *clock) {
    *clock += leg_duration_2021(leg, noise);
    bool on_time = *clock <= leg->closes;
    double early = leg->opens - *clock;
    *clock += (early + fabs(early)) / 2; // exactly `early` or 0, with no branch to mispredict
    return on_time;
}
