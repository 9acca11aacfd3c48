// An instance as the planner sees it: only the nodes that can matter, called sites, with times in
// ticks. Site 0 is the depot, and the others follow in order of opening.
#pragma once

#include "sim/opswtw/instance.h"

enum {
    DEPOT = 0,
    OUTCOMES = 100, // of a leg, all equally likely
};

typedef struct {
    int node; // its index in the instance
    Ticks opens;
    Ticks closes;
    Prize prize;
    double toll;  // for any visit; only a bound charges one (tolls.h)
    int way_home; // the length of the shortest path to the depot
} Site;

typedef struct {
    const Opswtw *instance;
    int count;
    Site *sites;
    int *distances; // count * count, row by origin
    Ticks limit;
    double overtime_cost; // of coming home after the limit
    double step_cost;     // of any other step that ends after it
    // From here on, going straight home is optimal. It is the limit, unless prizes outweigh the
    // cost of overtime.
    Ticks horizon;
    // No lower than what a fixed tour can still score by staying out past the horizon, and so no
    // longer minding the limit. It is -infinity for episodes.
    double giving_up;
} Terrain;

// What overtime costs: once in a fixed tour, and again at every step in an episode.
typedef enum {
    OVERTIME_ONCE,
    OVERTIME_EACH_STEP,
} OvertimeRule;

// The terrain borrows the instance. Call terrain_free whether or not this succeeds.
MUST_USE bool terrain_init(Terrain *terrain, const Opswtw *instance, OvertimeRule rule,
                           Error *error);
void terrain_free(Terrain *terrain);

static inline int terrain_distance(const Terrain *terrain, int from, int to) {
    return terrain->distances[(size_t)from * terrain->count + to];
}

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

// Unlike fmin and fmax, these compile to one instruction.
static inline double min_real(double a, double b) {
    return a < b ? a : b;
}

static inline double max_real(double a, double b) {
    return a > b ? a : b;
}

static inline Ticks ticks_min(Ticks a, Ticks b) {
    return a < b ? a : b;
}

static inline Ticks ticks_max(Ticks a, Ticks b) {
    return a > b ? a : b;
}

// The score of a step that reaches the site at this time.
static inline double terrain_arrival(const Terrain *terrain, int site, Ticks time) {
    const Site *at = &terrain->sites[site];
    double score = (time > at->closes ? -1 : at->prize) - at->toll;
    double overtime = site == DEPOT ? terrain->overtime_cost : terrain->step_cost;
    return ticks_max(time, at->opens) > terrain->limit ? score - overtime : score;
}

// The chance that a leg of this length takes longer than `slack`.
static inline double chance_of_overrun(int distance, Ticks slack) {
    if (slack >= ticks_of(distance)) {
        return 0;
    }
    Ticks in_time = slack < 0 ? 0 : slack / distance;
    return (double)(OUTCOMES - in_time) / OUTCOMES;
}

// The exact expected score of going straight home.
double terrain_straight_home(const Terrain *terrain, int site, Ticks time);

// The value of making no more choices before the horizon.
static inline double terrain_go_home(const Terrain *terrain, int site, Ticks time) {
    return max_real(terrain_straight_home(terrain, site, time), terrain->giving_up);
}

// The last time at which setting out for the site can plausibly pay, or a time before it opens.
// This prunes the search for policies and tours, and never a bound.
Ticks terrain_last_chance(const Terrain *terrain, int site);

// By how much it can plausibly pay to risk being late at the site.
Ticks terrain_grace(const Terrain *terrain, int site);

// The middle of the part of the site's window that lies before the horizon.
Ticks terrain_middle(const Terrain *terrain, int site);

// The site of a node, which must have one.
int terrain_site_of(const Terrain *terrain, int node);

// The least cell of at least this many ticks that divides the unit of time or is a multiple of it.
// In the first case, every window starts and ends on a knot.
Ticks terrain_aligned_cell(double ticks);

// One unit of time, unless that would cut the horizon into too few cells or too many.
Ticks terrain_usual_cell(const Terrain *terrain);
