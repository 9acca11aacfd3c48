// A seed keeps its instance, so neither these numbers nor the order of the draws may change.
#include "sim/optw/instance.h"

enum {
    STREAM = 1,
    SIDE = 101,
    DAY = 600,
    LEAST_DURATION = 5,
    DURATION_CHOICES = 21,
    MOST_SCORE = 50,
    LEAST_HALF_WINDOW = 15,
    HALF_WINDOW_CHOICES = 61,
};

static OptwTime ticks(int units) {
    return (OptwTime)units * OPTW_TICKS_PER_UNIT;
}

// The window lies around a time at which a tour of this customer alone could visit it.
static OptwNode draw_customer(Pcg32 *rng, Point depot) {
    Point point = point_random(rng, SIDE);
    int duration = LEAST_DURATION + pcg32_below(rng, DURATION_CHOICES);
    int score = 1 + pcg32_below(rng, MOST_SCORE);
    int earliest = (int)ceil(point_distance(depot, point));
    int latest = DAY - earliest - duration;
    int centre = earliest + pcg32_below(rng, latest - earliest + 1);
    int half = LEAST_HALF_WINDOW + pcg32_below(rng, HALF_WINDOW_CHOICES);
    return (OptwNode){.point = point,
                      .duration = ticks(duration),
                      .opens = ticks(centre > half ? centre - half : 0),
                      .closes = ticks(centre + half < latest ? centre + half : latest),
                      .score = score};
}

Instance *optw_generate(int n_nodes, uint32_t seed, Error *error) {
    Optw *instance = optw_create(n_nodes, error);
    if (!instance) {
        return NULL;
    }
    Pcg32 rng = pcg32_seeded(seed, STREAM);
    instance->decimals = 1;
    instance->nodes[0] = (OptwNode){.point = point_random(&rng, SIDE), .closes = ticks(DAY)};
    for (int i = 1; i < n_nodes; i++) {
        instance->nodes[i] = draw_customer(&rng, instance->nodes[0].point);
    }
    return &instance->base;
}
