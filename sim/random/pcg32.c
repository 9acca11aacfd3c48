#include "sim/random/pcg32.h"

#include <math.h>

Pcg32 pcg32_seeded(uint64_t seed, uint64_t stream) {
    Pcg32 rng = {.increment = stream << 1 | 1};
    pcg32_next(&rng);
    rng.state += seed;
    pcg32_next(&rng);
    return rng;
}

// Lemire's method: the division is needed only in the rare case that might be biased.
int pcg32_below(Pcg32 *rng, int bound) {
    uint32_t range = (uint32_t)bound;
    uint64_t product = (uint64_t)pcg32_next(rng) * range;
    while ((uint32_t)product < range && (uint32_t)product < -range % range) {
        product = (uint64_t)pcg32_next(rng) * range;
    }
    return (int)(product >> 32);
}

double pcg32_uniform(Pcg32 *rng) {
    return pcg32_next(rng) * 0x1p-32;
}

double pcg32_normal(Pcg32 *rng) {
    double radius = sqrt(-2 * log(1 - pcg32_uniform(rng)));
    return radius * cos(2 * M_PI * pcg32_uniform(rng));
}

void pcg32_shuffle(Pcg32 *rng, int *items, int count) {
    for (int i = count - 1; i > 0; i--) {
        int j = pcg32_below(rng, i + 1);
        int item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
}
