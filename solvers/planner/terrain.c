#include "solvers/planner/terrain.h"

#include <stdlib.h>

enum {
    FEWEST_KNOTS = 256,
    MOST_KNOTS = 4096,
};

// A step in overtime pays only if its prize covers the penalty. It may also make a punctual return
// likelier, which is worth at most the gap between the depot's prize and the -1 for lateness.
static Ticks find_horizon(const Opswtw *instance, OvertimeRule rule) {
    int n_nodes = instance->base.n_nodes;
    double at_depot = fabs(instance->nodes[0].prize + 1);
    double all_prizes = 0;
    for (int i = 1; i < n_nodes; i++) {
        all_prizes += fmax(0, instance->nodes[i].prize);
    }
    int horizon = instance->time_limit;
    for (int i = 1; i < n_nodes; i++) {
        const OpswtwNode *node = &instance->nodes[i];
        double gain = rule == OVERTIME_ONCE ? all_prizes : fmax(node->prize, -1) + at_depot;
        if (gain > n_nodes && node->closes > horizon) {
            horizon = node->closes;
        }
    }
    return ticks_of(horizon);
}

static double value_of_giving_up(const Terrain *terrain) {
    const OpswtwNode *nodes = terrain->instance->nodes;
    double total = fmax(-1, nodes[0].prize) - terrain->overtime_cost;
    for (int i = 1; i < terrain->instance->base.n_nodes; i++) {
        total += ticks_of(nodes[i].closes) > terrain->horizon ? fmax(0, nodes[i].prize) : 0;
    }
    return total;
}

static int by_opening(const void *left, const void *right) {
    const Site *a = left;
    const Site *b = right;
    return a->opens != b->opens ? (a->opens > b->opens) - (a->opens < b->opens) : a->node - b->node;
}

static void choose_sites(Terrain *terrain) {
    for (int i = 0; i < terrain->instance->base.n_nodes; i++) {
        const OpswtwNode *node = &terrain->instance->nodes[i];
        if (i == 0 || ticks_of(node->opens) <= terrain->horizon) {
            terrain->sites[terrain->count++] = (Site){
                .node = i,
                .opens = ticks_of(node->opens),
                .closes = ticks_of(node->closes),
                .prize = node->prize,
            };
        }
    }
    qsort(terrain->sites + 1, terrain->count - 1, sizeof(Site), by_opening);
}

// Dijkstra's algorithm, because a given matrix need not obey the triangle inequality.
static bool find_ways_home(Terrain *terrain, Error *error) {
    bool *settled = allocate(terrain->count, sizeof(bool), error);
    if (!settled) {
        return false;
    }
    Site *sites = terrain->sites;
    for (int nearest = DEPOT; nearest >= 0;) {
        int via = nearest;
        settled[via] = true;
        nearest = -1;
        for (int site = 1; site < terrain->count; site++) {
            if (settled[site]) {
                continue;
            }
            int length = terrain_distance(terrain, site, via) + sites[via].way_home;
            if (via == DEPOT || length < sites[site].way_home) {
                sites[site].way_home = length;
            }
            if (nearest < 0 || sites[site].way_home < sites[nearest].way_home) {
                nearest = site;
            }
        }
    }
    free(settled);
    return true;
}

bool terrain_init(Terrain *terrain, const Opswtw *instance, OvertimeRule rule, Error *error) {
    *terrain = (Terrain){
        .instance = instance,
        .sites = allocate(instance->base.n_nodes, sizeof(Site), error),
        .limit = ticks_of(instance->time_limit),
        .overtime_cost = instance->base.n_nodes,
        .step_cost = rule == OVERTIME_ONCE ? 0 : instance->base.n_nodes,
        .horizon = find_horizon(instance, rule),
    };
    terrain->giving_up = rule == OVERTIME_ONCE ? value_of_giving_up(terrain) : -INFINITY;
    if (!terrain->sites) {
        return false;
    }
    choose_sites(terrain);
    terrain->distances = allocate((size_t)terrain->count * terrain->count, sizeof(int), error);
    if (!terrain->distances) {
        return false;
    }
    int *distance = terrain->distances;
    for (int from = 0; from < terrain->count; from++) {
        for (int to = 0; to < terrain->count; to++) {
            *distance++ =
                opswtw_distance(instance, terrain->sites[from].node, terrain->sites[to].node);
        }
    }
    return find_ways_home(terrain, error);
}

void terrain_free(Terrain *terrain) {
    free(terrain->sites);
    free(terrain->distances);
    *terrain = (Terrain){0};
}

double terrain_straight_home(const Terrain *terrain, int site, Ticks time) {
    const Site *depot = &terrain->sites[DEPOT];
    int distance = terrain_distance(terrain, site, DEPOT);
    double late = chance_of_overrun(distance, depot->closes - time);
    double overtime =
        depot->opens > terrain->limit ? 1 : chance_of_overrun(distance, terrain->limit - time);
    return (1 - late) * depot->prize - late - overtime * terrain->overtime_cost;
}

// The way home takes half its length on average, so a later start ends in overtime as often as not.
static Ticks last_way_home(const Terrain *terrain, int site) {
    bool overtime_pays = terrain->horizon > terrain->limit ||
                         terrain->sites[site].prize > terrain->overtime_cost / 2;
    return terrain->horizon - (overtime_pays ? 0 : ticks_of(terrain->sites[site].way_home) / 2);
}

Ticks terrain_last_chance(const Terrain *terrain, int site) {
    return ticks_min(terrain->sites[site].closes, last_way_home(terrain, site));
}

Ticks terrain_grace(const Terrain *terrain, int site) {
    // A leg worth taking overshoots by a fraction of its length, and long legs are rarely worth it.
    int64_t total = 0;
    for (int from = 0; from < terrain->count; from++) {
        total += terrain_distance(terrain, from, site);
    }
    return total * TICKS_PER_UNIT / terrain->count / 3;
}

Ticks terrain_middle(const Terrain *terrain, int site) {
    return (terrain->sites[site].opens + ticks_min(terrain->sites[site].closes, terrain->horizon)) /
           2;
}

int terrain_site_of(const Terrain *terrain, int node) {
    int site = 0;
    while (terrain->sites[site].node != node) {
        site++;
    }
    return site;
}

Ticks terrain_aligned_cell(double ticks) {
    Ticks cell = ticks_max(1, (Ticks)ceil(ticks));
    while (TICKS_PER_UNIT % cell != 0 && cell % TICKS_PER_UNIT != 0) {
        cell++;
    }
    return cell;
}

Ticks terrain_usual_cell(const Terrain *terrain) {
    double horizon = (double)terrain->horizon;
    return terrain_aligned_cell(
        fmax(horizon / MOST_KNOTS, fmin(TICKS_PER_UNIT, horizon / FEWEST_KNOTS)));
}
