#include "solvers/hea/cop_side.h"

enum {
    CACHED_NODES = 1 << 23, // 16 MB
    MOST_SLOTS = 1 << 16,
    NODES_PER_KICK = 8, // in a round
};

#define MOST_REACH 0.1
#define REACH_STEP 1.01

static void clear(HeaSide *base, TspTour *tour) {
    (void)base;
    tour->size = 1;
    tour->order[0] = 0;
    tour->length = 0;
    tsp_tour_locate(tour);
}

static uint16_t *cached_order(const CopSide *side, const CachedTour *slot) {
    return side->cached_orders + (slot - side->cache) * side->graph.n;
}

static void store(CopSide *side, CachedTour *slot, const TspTour *tour) {
    uint16_t *order = cached_order(side, slot);
    for (int i = 0; i < tour->size; i++) {
        order[i] = (uint16_t)tour->order[i];
    }
    slot->size = tour->size;
    slot->length = tour->length;
}

static void fetch(const CopSide *side, const CachedTour *slot, TspTour *tour) {
    const uint16_t *order = cached_order(side, slot);
    for (int i = 0; i < slot->size; i++) {
        tour->order[i] = order[i];
    }
    tour->size = slot->size;
    tour->length = slot->length;
    tsp_tour_locate(tour);
}

// The bound: Lin-Kernighan seldom wins back more than `optimism` of what the insertions cost.
static bool add_cluster(CopSide *side, const Change *change, TspTour *into) {
    const TspTour *from = &change->from->tour;
    const int *members = cop_members(side->instance, change->cluster);
    int count = 0;
    for (int i = 0; i < side->instance->clusters[change->cluster].size; i++) {
        if (from->position[members[i]] == TSP_ABSENT) {
            side->moved[count++] = members[i];
        }
    }
    double room = (double)(side->limit - from->length);
    room += change->record ? side->reach * (double)side->limit : 0;
    double most = (double)from->length + room / (1 - side->settings->optimism);
    return lk_insert(&side->lk, into, from, side->moved, count, (int64_t)fmin(most, 1e18));
}

static void drop_cluster(CopSide *side, const Change *change, TspTour *into) {
    const Cop *instance = side->instance;
    memset(side->needed, 0, (size_t)side->graph.n);
    side->needed[0] = true;
    for (int other = 0; other < instance->n_clusters; other++) {
        if (change->from->has[other] && other != change->cluster) {
            for (int i = 0; i < instance->clusters[other].size; i++) {
                side->needed[cop_members(instance, other)[i]] = true;
            }
        }
    }
    const int *members = cop_members(instance, change->cluster);
    int count = 0;
    for (int i = 0; i < instance->clusters[change->cluster].size; i++) {
        if (!side->needed[members[i]]) {
            side->moved[count++] = members[i];
        }
    }
    tsp_tour_copy(into, &change->from->tour);
    lk_remove(&side->lk, into, side->moved, count);
}

// Kicks go to the nearest misses of a new record. The reach moves so that they get their share of
// the work, and each round that a tour has had makes the next harder to earn.
static bool deserves_kicks(CopSide *side, const CachedTour *slot) {
    double all_work = (double)(side->lk.work + side->lookups);
    bool affordable = (double)side->kick_work < side->settings->kick_share * all_work;
    side->reach =
        affordable ? fmin(MOST_REACH, side->reach * REACH_STEP + 1e-6) : side->reach / REACH_STEP;
    double excess = (double)(slot->length - side->limit);
    return excess * (1 + slot->rounds) <= side->reach * (double)side->limit;
}

static void kick(CopSide *side, CachedTour *slot, TspTour *tour) {
    int64_t before = side->lk.work;
    fetch(side, slot, tour);
    lk_kick(&side->lk, tour, 1 + tour->size / NODES_PER_KICK, side->limit, side->rng);
    store(side, slot, tour);
    slot->rounds++;
    side->kick_work += side->lk.work - before;
}

static bool route(HeaSide *base, const Change *change, TspTour *into) {
    CopSide *side = (CopSide *)base;
    CachedTour *slot = &side->cache[change->key % (uint64_t)side->slots];
    side->lookups++;
    if (slot->size == 0 || slot->key != change->key) {
        if (change->from->has[change->cluster]) {
            drop_cluster(side, change, into);
        } else if (!add_cluster(side, change, into)) {
            return false;
        }
        lk_descend(&side->lk, into);
        *slot = (CachedTour){.key = change->key};
        store(side, slot, into);
    }
    while (change->record && slot->length > side->limit && deserves_kicks(side, slot)) {
        int64_t before = slot->length;
        kick(side, slot, into);
        if (slot->length == before) {
            break;
        }
    }
    if (slot->length > side->limit) {
        return false;
    }
    fetch(side, slot, into);
    return true;
}

void cop_side_reset(CopSide *side) {
    tsp_graph_index(&side->graph);
    memset(side->cache, 0, (size_t)side->slots * sizeof *side->cache);
}

bool cop_side_init(CopSide *side, const Cop *instance, const HeaSettings *settings, Pcg32 *rng,
                   Arena *arena, Error *error) {
    int n = instance->base.n_nodes;
    int slots = CACHED_NODES / n < MOST_SLOTS ? CACHED_NODES / n : MOST_SLOTS;
    *side = (CopSide){
        .base = {n, instance->n_clusters,
                 arena_allocate(arena, instance->n_clusters, sizeof(double), error), clear, route},
        .instance = instance,
        .settings = settings,
        .rng = rng,
        .limit = (int64_t)instance->time_limit,
        .moved = arena_allocate(arena, n, sizeof(int), error),
        .needed = arena_allocate(arena, n, sizeof(bool), error),
        .slots = slots,
        .cache = arena_allocate(arena, slots, sizeof(CachedTour), error),
        .cached_orders = arena_allocate(arena, (size_t)slots * n, sizeof(uint16_t), error),
    };
    if (!side->base.profits || !side->moved || !side->needed || !side->cache ||
        !side->cached_orders || !tsp_graph_init(&side->graph, n, arena, error)) {
        return false;
    }
    for (int i = 0; i < instance->n_clusters; i++) {
        side->base.profits[i] = instance->clusters[i].profit;
    }
    for (int from = 0; from < n; from++) {
        for (int to = 0; to < n; to++) {
            side->graph.distances[(size_t)from * n + to] =
                from == to ? 0 : cop_distance(instance, from, to);
        }
    }
    cop_side_reset(side);
    return lk_init(&side->lk, &side->graph, arena, error);
}

bool cop_side_solution(const TspTour *tour, Solution *solution, Error *error) {
    int numbers[PLANE_MAX_NODES + 1];
    for (int i = 0; i <= tour->size; i++) {
        numbers[i] = 1 + tsp_beside(tour, 0, i);
    }
    solution_clear(solution);
    return solution_add_route(solution, (Route){numbers, tour->size + 1}, error);
}
