#include "solvers/planner/sequence.h"

#define COOLING 0.02 // the last temperature, as a share of the first

enum {
    LONGEST_BLOCK = 3,
};

int sequence_by_windows(const Terrain *terrain, int *sequence) {
    int length = 0;
    sequence[length++] = DEPOT;
    for (int site = 1; site < terrain->count; site++) {
        if (terrain_last_chance(terrain, site) < terrain->sites[site].opens) {
            continue;
        }
        int at = length++;
        for (; at > 1 && terrain_middle(terrain, sequence[at - 1]) > terrain_middle(terrain, site);
             at--) {
            sequence[at] = sequence[at - 1];
        }
        sequence[at] = site;
    }
    return length;
}

static void reverse(int *sequence, int first, int last) {
    for (; first < last; first++, last--) {
        int site = sequence[first];
        sequence[first] = sequence[last];
        sequence[last] = site;
    }
}

// Exchanges the sites before `middle` with those from it on.
static void rotate(int *sequence, Stretch stretch, int middle) {
    reverse(sequence, stretch.first, middle - 1);
    reverse(sequence, middle, stretch.last);
    reverse(sequence, stretch.first, stretch.last);
}

static Ticks mean_end_of_leg(const Terrain *terrain, int from, int to, Ticks time) {
    return ticks_max(time + ticks_of(terrain_distance(terrain, from, to)) / 2,
                     terrain->sites[to].opens);
}

int sequence_by_greed(const Terrain *terrain, int *sequence) {
    int length = sequence_by_windows(terrain, sequence);
    Ticks time = 0;
    for (int at = 1; at < length; at++) {
        int best = 0;
        double best_rate = 0;
        for (int other = at; other < length; other++) {
            int site = sequence[other];
            Ticks end = mean_end_of_leg(terrain, sequence[at - 1], site, time);
            double rate = terrain->sites[site].prize / (double)(end - time + TICKS_PER_UNIT);
            if (rate > best_rate && end <= terrain_last_chance(terrain, site)) {
                best = other;
                best_rate = rate;
            }
        }
        if (!best) {
            break;
        }
        time = mean_end_of_leg(terrain, sequence[at - 1], sequence[best], time);
        rotate(sequence, (Stretch){at, best}, best);
    }
    return length;
}

Stretch sequence_shake(int *sequence, int length, int radius, Pcg32 *rng) {
    int first = 1 + pcg32_below(rng, length - 2);
    int span = 1 + pcg32_below(rng, min_int(radius, length - 1 - first));
    Stretch stretch = {first, first + span};
    int block = pcg32_below(rng, 2) ? 1 : 1 + pcg32_below(rng, min_int(LONGEST_BLOCK, span));
    switch (pcg32_below(rng, 5) / 2) {
    case 0:
        rotate(sequence, stretch, stretch.first + block);
        break;
    case 1:
        rotate(sequence, stretch, stretch.last + 1 - block);
        break;
    default:
        reverse(sequence, stretch.first, stretch.last);
    }
    return stretch;
}

double annealing_threshold(double hottest, double progress, Pcg32 *rng) {
    return hottest * pow(COOLING, progress) * log(1 - pcg32_uniform(rng));
}

double sequence_mean_prize(const Terrain *terrain, const int *sequence, int length) {
    double total = 0;
    for (int at = 1; at < length; at++) {
        total += fabs(terrain->sites[sequence[at]].prize);
    }
    return total / max_int(1, length - 1);
}
