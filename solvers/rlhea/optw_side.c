#include "solvers/rlhea/optw_side.h"

#include "solvers/permutation/permutation.h"
#include "solvers/windows/splices.h"

_Static_assert((int)SPLICE_KINDS == NEIGHBOURHOODS, "each kind of splice is a neighbourhood");

static void take_stock(RlheaOptwSide *side) {
    Tally tally = timetable_tally(&side->table);
    side->base.standing =
        (Standing){-tally_worth(tally, (Tolls){side->travel_toll, 0}), (double)tally.lateness};
}

static double distance(const RlheaSide *base, int from, int to_customer) {
    const Timetable *table = &((const RlheaOptwSide *)base)->table;
    return (double)timetable_travel(table, from < base->customers ? from + 1 : 0, to_customer + 1);
}

// Inserts what fits, in random order. A greedy start leans towards the best scores.
static void construct(RlheaSide *base, bool greedy) {
    RlheaOptwSide *side = (RlheaOptwSide *)base;
    Timetable *table = &side->table;
    double keys[PLANE_MAX_NODES];
    for (int c = 0; c < base->customers; c++) {
        double score = table->instance->nodes[c + 1].score;
        keys[c] = -(1 + pcg32_uniform(side->rng)) * (greedy ? score : 1);
    }
    permutation_identity(side->order, base->customers);
    permutation_sort(side->order, base->customers, keys);
    timetable_load(table, NULL, 0);
    for (int i = 0; i < base->customers; i++) {
        BestSplice best =
            best_insertion_of(table, side->order[i] + 1, (Tolls){side->travel_toll, INFINITY});
        if (isfinite(best.worth)) {
            timetable_apply(table, &best.splice);
        }
    }
    take_stock(side);
}

static void load(RlheaSide *base, const int *links) {
    RlheaOptwSide *side = (RlheaOptwSide *)base;
    int depot = base->customers;
    for (int c = 0; c <= depot; c++) {
        side->next[c] = depot;
    }
    for (int c = 0; c < depot; c++) {
        side->next[links[c]] = c;
    }
    int count = 0;
    for (int c = side->next[depot]; c != depot; c = side->next[c]) {
        side->order[count++] = c + 1;
    }
    timetable_load(&side->table, side->order, count);
    timetable_shed(&side->table);
    take_stock(side);
}

// Drops a random customer if it is in the tour, and otherwise forces it in.
static void mutate(RlheaSide *base) {
    RlheaOptwSide *side = (RlheaOptwSide *)base;
    int node = 1 + pcg32_below(side->rng, base->customers);
    if (side->table.visited[node]) {
        timetable_remove(&side->table, node);
    } else {
        BestSplice best = best_insertion_of(&side->table, node, (Tolls){1, 1});
        timetable_apply(&side->table, &best.splice);
    }
    take_stock(side);
}

static void save(const RlheaSide *base, int *links) {
    const Timetable *table = &((const RlheaOptwSide *)base)->table;
    permutation_identity(links, base->customers);
    for (int i = 1; i <= table->length; i++) {
        links[table->stops[i].node - 1] = i > 1 ? table->stops[i - 1].node - 1 : base->customers;
    }
}

static double explore(RlheaSide *base, int neighbourhood) {
    RlheaOptwSide *side = (RlheaOptwSide *)base;
    Tolls tolls = {side->travel_toll, base->penalty};
    BestSplice best = best_splice(&side->table, neighbourhood, tolls, NULL);
    double change = tally_worth(timetable_tally(&side->table), tolls) - best.worth;
    if (change < -base->epsilon) {
        timetable_apply(&side->table, &best.splice);
        take_stock(side);
    }
    return isfinite(change) ? change : 0;
}

bool rlhea_optw_side_init(RlheaOptwSide *side, const Optw *instance, Pcg32 *rng, Arena *arena,
                          Error *error) {
    int n = instance->base.n_nodes;
    double day = fmax(1, (double)(instance->nodes[0].closes - instance->nodes[0].opens));
    double toll = slight_toll(instance);
    *side = (RlheaOptwSide){
        .base = {.customers = n - 1,
                 .most_routes = 1,
                 .resource = day,
                 .epsilon = 1e-6 * toll * day,
                 .distance = distance,
                 .construct = construct,
                 .load = load,
                 .mutate = mutate,
                 .save = save,
                 .explore = explore},
        .rng = rng,
        .travel_toll = toll,
        .next = arena_allocate(arena, n, sizeof(int), error),
        .order = arena_allocate(arena, n, sizeof(int), error),
    };
    return side->next && side->order && timetable_init(&side->table, instance, arena, error);
}

bool rlhea_optw_side_solution(RlheaOptwSide *side, const int *links, Solution *solution,
                              Error *error) {
    load(&side->base, links);
    return timetable_solution(side->order, timetable_save(&side->table, side->order), solution,
                              error);
}
