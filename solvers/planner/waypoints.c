#include "solvers/planner/waypoints.h"

#define REACHABLE_SHARE 0.8 // of the direct way home: the least that waypoints could bring it to

// Whether the way home is what ends the time in which the site can be visited.
static bool is_cut_short(const Terrain *terrain, int site) {
    const Site *at = &terrain->sites[site];
    Ticks way = ticks_of(terrain_distance(terrain, site, DEPOT));
    return at->closes + way > terrain->limit &&
           (double)at->opens + REACHABLE_SHARE * (double)way <= (double)terrain->limit;
}

// The time that a call at `via` saves, at a risk of overtime that costs as much as the call. Two
// legs of lengths a and b overrun a + b - s with a chance of s * s / (2 a b).
static double time_saved(const Terrain *terrain, int from, int via) {
    double first = terrain_distance(terrain, from, via);
    double second = terrain_distance(terrain, via, DEPOT);
    double needed = first + second - sqrt(2 * first * second / terrain->overtime_cost);
    return fmax(0, terrain_distance(terrain, from, DEPOT) - needed);
}

static double merit_of(const Terrain *terrain, int via) {
    double saved = 0;
    for (int from = 1; from < terrain->count; from++) {
        if (from != via && is_cut_short(terrain, from)) {
            saved += terrain->sites[from].prize * time_saved(terrain, from, via);
        }
    }
    return saved / (1 + fmax(0, terrain->sites[via].prize));
}

Waypoints waypoints_suggest(const Terrain *terrain) {
    Waypoints waypoints = {.needed_from = terrain->limit};
    double merits[WAYPOINTS_MOST];
    for (int site = 1; site < terrain->count; site++) {
        if (is_cut_short(terrain, site)) {
            Ticks start = terrain->limit - ticks_of(terrain_distance(terrain, site, DEPOT));
            waypoints.needed_from = ticks_min(waypoints.needed_from, ticks_max(0, start));
        }
        double merit = merit_of(terrain, site);
        if (merit <= 0 ||
            (waypoints.count == WAYPOINTS_MOST && merit <= merits[WAYPOINTS_MOST - 1])) {
            continue;
        }
        waypoints.count = min_int(waypoints.count + 1, WAYPOINTS_MOST);
        int at = waypoints.count - 1;
        for (; at > 0 && merits[at - 1] < merit; at--) {
            merits[at] = merits[at - 1];
            waypoints.sites[at] = waypoints.sites[at - 1];
        }
        merits[at] = merit;
        waypoints.sites[at] = site;
    }
    return waypoints;
}

void waypoints_reserve(const Waypoints *waypoints, int site, const Terrain *terrain, Space *space) {
    Role *role = &space->roles[site];
    int first = space_knot(space, ticks_max(waypoints->needed_from, terrain->sites[site].opens));
    int last = space->knots - 1;
    if (role->chosen.last < first) {
        role->chosen.first = role->present.first = first;
    }
    role->chosen.last = role->present.last = last;
    role->remembered = role->present;
}
