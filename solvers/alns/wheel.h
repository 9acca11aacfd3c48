// A roulette wheel over operators, whose weights follow their success.
#pragma once

#include "sim/random/pcg32.h"

enum {
    WHEEL_MAX_OPERATORS = 4,
};

typedef struct {
    int count;
    double weights[WHEEL_MAX_OPERATORS];
} Wheel;

// Every weight starts at 1.
Wheel wheel_create(int count);

int wheel_spin(const Wheel *wheel, Pcg32 *rng);

// The weight becomes decay * weight + (1 - decay) * score.
void wheel_update(Wheel *wheel, int chosen, double score, double decay);
