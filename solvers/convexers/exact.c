#include "solvers/convexers/exact.h"

enum {
    OUTCOMES = 100,
};

// Tails below this are dropped, which keeps the distribution narrow.
#define NEGLIGIBLE 1e-12

typedef struct {
    double *cells; // the chance of each time from `first` to `last`
    double *spare;
    int first;
    int last;
    double overtime; // the chance that the clock has passed the limit
} Clock;

static int least(int a, int b) {
    return a < b ? a : b;
}

// A leg takes 0..distance cells, with the weights of the trapezium rule. A little weight moves from
// the first to the last, because the true noise starts at 1% and not at 0.
static void travel(Clock *clock, int distance, int limit) {
    double *restrict old = clock->cells;
    double *restrict new = clock->spare;
    double weight = 1.0 / distance;
    double shift = fmin(0.5 / OUTCOMES, weight / 2);
    int last = least(clock->last + distance, limit);
    for (int t = clock->last + 1; t <= last; t++) {
        old[t] = 0;
    }
    double window = 0;
    double total = 0;
    for (int t = clock->first; t <= last; t++) {
        double oldest = t - distance >= clock->first ? old[t - distance] : 0;
        new[t] = window *weight + old[t] * (weight / 2 - shift) - oldest *(weight / 2 - shift);
        window += old[t] - oldest;
        total += new[t];
    }
    if (clock->last + distance > limit) {
        clock->overtime = fmax(clock->overtime, 1 - total);
    }
    clock->spare = old;
    clock->cells = new;
    clock->last = last;
}

// A cell stands for the times around it, so half of the one at the deadline is late, unless nothing
// is later.
static double late_chance(const Clock *clock, int closes, int limit) {
    double late = closes <= limit ? clock->overtime : 0;
    for (int t = clock->last; t >= clock->first && t >= closes && clock->last > closes; t--) {
        late += t > closes ? clock->cells[t] : clock->cells[t] / 2;
    }
    return late;
}

static void wait_until(Clock *clock, int opens) {
    double waiting = 0;
    for (; clock->first < opens && clock->first <= clock->last; clock->first++) {
        waiting += clock->cells[clock->first];
    }
    if (clock->first > clock->last) {
        clock->first = clock->last = opens;
        clock->cells[opens] = 0;
    }
    clock->cells[clock->first] += waiting;
    while (clock->last > clock->first && clock->cells[clock->last] < NEGLIGIBLE) {
        clock->last--;
    }
}

// The chance that one more leg ends after the deadline, under the true noise.
static double chance_after(const Clock *clock, int distance, int deadline) {
    double chance = clock->overtime;
    for (int t = clock->last; t >= clock->first && t + distance > deadline; t--) {
        int on_time = t >= deadline ? 0 : OUTCOMES * (deadline - t) / distance;
        chance += clock->cells[t] * (OUTCOMES - on_time) / OUTCOMES;
    }
    return chance;
}

double exact_score(const Region *region, const int *tour) {
    double cells[2][MAX_CELLS + 1];
    Clock clock = {.cells = cells[0], .spare = cells[1]};
    clock.cells[0] = 1;
    double score = 0;
    int at = 0;
    for (; *tour; at = *tour++) {
        const Site *site = &region->sites[*tour];
        int distance = region_distance(region, at, *tour);
        if (distance > 0) {
            travel(&clock, distance, region->limit);
        }
        score += site->prize - (1 + site->prize) * late_chance(&clock, site->closes, region->limit);
        wait_until(&clock, site->opens);
    }
    const Site *depot = &region->sites[0];
    int home = region_distance(region, at, 0);
    double late = depot->closes <= region->limit ? chance_after(&clock, home, depot->closes) : 0;
    return score + depot->prize - (1 + depot->prize) * late -
           region->overtime_penalty * chance_after(&clock, home, region->limit);
}
