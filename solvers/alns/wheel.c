#include "solvers/alns/wheel.h"

#include <math.h>

// A long run of rejections must not take every weight to 0.
static const double least_weight = 1e-12;

Wheel wheel_create(int count) {
    Wheel wheel = {.count = count};
    for (int i = 0; i < count; i++) {
        wheel.weights[i] = 1;
    }
    return wheel;
}

int wheel_spin(const Wheel *wheel, Pcg32 *rng) {
    double total = 0;
    for (int i = 0; i < wheel->count; i++) {
        total += wheel->weights[i];
    }
    double mark = total * pcg32_uniform(rng);
    int chosen = 0;
    while (chosen + 1 < wheel->count && mark >= wheel->weights[chosen]) {
        mark -= wheel->weights[chosen++];
    }
    return chosen;
}

void wheel_update(Wheel *wheel, int chosen, double score, double decay) {
    double *weight = &wheel->weights[chosen];
    *weight = fmax(least_weight, decay * *weight + (1 - decay) * score);
}
