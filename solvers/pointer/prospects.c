#include "solvers/pointer/prospects.h"

#include "solvers/nn/simd.h"

_Static_assert(MAP_MAX_PLACES % LANES == 0 && (int)MAP_PADDING >= LANES, "whole vectors must fit");

void outlook_fill(Outlook *outlook, const Map *map, const uint32_t *open) {
    outlook->size = (map->size + LANES - 1) / LANES * LANES;
    for (int i = 0; i < outlook->size; i++) {
        const Place *place = &map->places[i < map->size && mask_has(open, i) ? i : 0];
        outlook->prize[i] = place->prize;
        outlook->opens[i] = place->opens;
        outlook->deadline[i] = place_deadline(map, place);
        outlook->duration[i] = place->duration;
    }
}

KERNEL Prospects prospects_from(Outlook *outlook, const Map *map, int place, float time) {
    const float *travel = map->travel + (size_t)place * map->size;
    float own_prize = outlook->prize[place];
    outlook->prize[place] = 0;
    Floats best = {0};
    Floats richness = {0};
    Floats nearby = {0};
    Floats lost = {0};
    for (int i = 0; i < outlook->size; i += LANES) {
        Floats arrival = time + *(const Floats *)(travel + i);
        Ints late = (Ints)(*(const Floats *)(outlook->deadline + i) - arrival) >> 31;
        Ints prizes = *(const Ints *)(outlook->prize + i);
        Floats prize = (Floats)(prizes & ~late);
        Floats delay = lanes_max(arrival, *(const Floats *)(outlook->opens + i)) - time;
        Floats taken = delay + *(const Floats *)(outlook->duration + i);
        Floats rate = prize * map->pace / (taken + RATE_OVERHEAD * map->pace);
        best = lanes_max(best, rate);
        richness += rate * rate;
        nearby += prize * lanes_exp(delay * (-1 / map->pace));
        lost += (Floats)(prizes & late);
    }
    outlook->prize[place] = own_prize;
    Prospects prospects = {0, lanes_sum(richness), lanes_sum(nearby), lanes_sum(lost)};
    for (int lane = 0; lane < LANES; lane++) {
        prospects.best_rate = best[lane] > prospects.best_rate ? best[lane] : prospects.best_rate;
    }
    return prospects;
}
