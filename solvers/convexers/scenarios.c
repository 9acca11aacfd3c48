#include "solvers/convexers/scenarios.h"

#include "base/vectorised.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

enum {
    VECTOR_LANES = 16,
    HORIZON_TICKS = 21000, // a clock and the longest leg, twice as long, must fit 16 bits
    WHOLE_SHARE = 65536,
};

// What a tour's rating loses if it leaves its last customer at the time limit, and not at 0.
#define IDLING_COST 1e-3

bool scenarios_create(Scenarios *scenarios, const Region *region, int count, Error *error) {
    size_t size = (size_t)region->size;
    int lanes = (count + VECTOR_LANES - 1) / VECTOR_LANES * VECTOR_LANES;
    *scenarios = (Scenarios){
        .region = region,
        .count = count,
        .lanes = lanes,
        .ticks = HORIZON_TICKS / (region->limit + 1),
        .noise = allocate(size * lanes, sizeof(uint16_t), error),
        .base = allocate(size, sizeof(int), error),
        .clocks = allocate((size + 2) * lanes, sizeof(uint16_t), error),
        .earned = allocate(size, sizeof(double), error),
        .promised = allocate(size, sizeof(double), error),
    };
    return scenarios->noise && scenarios->base && scenarios->clocks && scenarios->earned &&
           scenarios->promised;
}

void scenarios_draw(Scenarios *scenarios, Pcg32 *rng) {
    for (int node = 1; node < scenarios->region->size; node++) {
        uint16_t *row = scenarios->noise + node * scenarios->lanes;
        for (int i = 0; i < scenarios->count; i++) {
            int place = pcg32_below(rng, i + 1);
            row[i] = row[place];
            row[place] = (uint16_t)((i + pcg32_uniform(rng)) / scenarios->count * WHOLE_SHARE);
        }
    }
    scenarios->base[0] = scenarios->length = 0;
}

static uint16_t *clocks_after(const Scenarios *scenarios, int customers) {
    return scenarios->clocks + customers * scenarios->lanes;
}

// Travels to a customer and waits, in every scenario. Returns the mean earnings there.
VECTORISED_PART double visit(const Scenarios *scenarios, int from, int to,
                             const uint16_t *restrict before, uint16_t *restrict after) {
    const Region *region = scenarios->region;
    const Site *site = &region->sites[to];
    const uint16_t *noise = scenarios->noise + to * scenarios->lanes;
    uint16_t distance = (uint16_t)(region_distance(region, from, to) * scenarios->ticks);
    uint16_t opens = (uint16_t)(site->opens * scenarios->ticks);
    uint16_t closes = (uint16_t)(site->closes * scenarios->ticks);
    uint16_t beyond = (uint16_t)((region->limit + 1) * scenarios->ticks);
    uint16_t late = 0;
    int lanes = scenarios->lanes / VECTOR_LANES * VECTOR_LANES; // so the compiler adds no tail
    for (int i = 0; i < lanes; i++) {
        uint16_t clock = before[i] + (uint16_t)((uint32_t)distance * noise[i] >> 16);
        clock = clock < beyond ? clock : beyond;
        late += clock > closes;
        after[i] = clock > opens ? clock : opens;
    }
    // The padding is late only when every scenario is.
    double late_share = late < scenarios->count ? (double)late / scenarios->count : 1;
    return site->prize - (1 + site->prize) * late_share;
}

// The last leg is not sampled: in each scenario, its chance to miss a deadline is known. With a
// penalty of n at stake, a sample would say little.
VECTORISED_PART double miss_chance(const Scenarios *scenarios, const uint16_t *clocks, int distance,
                                   int deadline) {
    int length = distance ? distance * scenarios->ticks : 1;
    int safe = (deadline - distance) * scenarios->ticks;
    int sum = 0;
    for (int i = 0; i < scenarios->count; i++) {
        int excess = clocks[i] > safe ? clocks[i] - safe : 0;
        sum += excess < length ? excess : length;
    }
    return (double)sum / (length * scenarios->count);
}

VECTORISED_PART double go_home(const Scenarios *scenarios, int from, const uint16_t *clocks) {
    const Region *region = scenarios->region;
    const Site *depot = &region->sites[0];
    int distance = region_distance(region, from, 0);
    int sum = 0;
    for (int i = 0; i < scenarios->count; i++) {
        sum += clocks[i];
    }
    double loss = IDLING_COST * sum / (HORIZON_TICKS * scenarios->count);
    loss += region->overtime_penalty * miss_chance(scenarios, clocks, distance, region->limit);
    if (depot->closes <= region->limit) {
        loss += (1 + depot->prize) * miss_chance(scenarios, clocks, distance, depot->closes);
    }
    return depot->prize - loss;
}

VECTORISED_PART int shared_start(const Scenarios *scenarios, const int *tour) {
    int count = 0;
    while (tour[count] && tour[count] == scenarios->base[count]) {
        count++;
    }
    return count;
}

VECTORISED_PART double most_earned(const Scenarios *scenarios, int node) {
    double prize = scenarios->region->sites[node].prize;
    return prize > -1 ? prize : -1;
}

VECTORISED double scenarios_follow(Scenarios *scenarios, const int *tour) {
    int i = shared_start(scenarios, tour);
    int at = i ? tour[i - 1] : 0;
    for (; tour[i]; at = tour[i++]) {
        scenarios->base[i] = tour[i];
        scenarios->earned[i + 1] =
            scenarios->earned[i] + visit(scenarios, at, tour[i], clocks_after(scenarios, i),
                                         clocks_after(scenarios, i + 1));
    }
    scenarios->base[i] = 0;
    scenarios->length = i;
    scenarios->value = scenarios->earned[i] + go_home(scenarios, at, clocks_after(scenarios, i));
    for (scenarios->promised[i] = most_earned(scenarios, 0); i > 0; i--) {
        scenarios->promised[i - 1] = scenarios->promised[i] + most_earned(scenarios, tour[i - 1]);
    }
    return scenarios->value;
}

VECTORISED double scenarios_rate(Scenarios *scenarios, const int *tour, double floor) {
    scenarios->steps++;
    int first = shared_start(scenarios, tour);
    int length = first + permutation_find(tour + first, 0);
    int offset = scenarios->length - length; // from `rejoined` on, tour[i] is base[i + offset]
    int rejoined = length;
    while (rejoined > first && rejoined + offset > 0 &&
           tour[rejoined - 1] == scenarios->base[rejoined - 1 + offset]) {
        rejoined--;
    }
    double promised = scenarios->promised[rejoined + offset];
    for (int i = first; i < rejoined; i++) {
        promised += most_earned(scenarios, tour[i]);
    }
    double earned = scenarios->earned[first];
    const uint16_t *clocks = clocks_after(scenarios, first);
    int at = first ? tour[first - 1] : 0;
    for (int i = first; i < length && earned + promised > floor; at = tour[i++]) {
        uint16_t *scratch = clocks_after(scenarios, scenarios->region->size + i % 2);
        earned += visit(scenarios, at, tour[i], clocks, scratch);
        promised -= most_earned(scenarios, tour[i]);
        clocks = scratch;
        if (i >= rejoined && memcmp(clocks, clocks_after(scenarios, i + 1 + offset),
                                    (size_t)scenarios->count * sizeof *clocks) == 0) {
            return earned + scenarios->value - scenarios->earned[i + 1 + offset];
        }
    }
    return earned + promised > floor ? earned + go_home(scenarios, at, clocks) : -INFINITY;
}

void scenarios_free(Scenarios *scenarios) {
    free(scenarios->noise);
    free(scenarios->base);
    free(scenarios->clocks);
    free(scenarios->earned);
    free(scenarios->promised);
    *scenarios = (Scenarios){0};
}
