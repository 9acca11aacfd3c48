#include "solvers/hea/optw_side.h"

#include "solvers/windows/splices.h"

static void clear(HeaSide *base, TspTour *tour) {
    (void)base;
    tour->size = 0;
}

// A new order is sought only for a tour that would set a record, as with the kicks on COP.
static bool route(HeaSide *base, const Change *change, TspTour *into) {
    Timetable *table = &((HeaOptwSide *)base)->table;
    int node = change->cluster + 1;
    timetable_load(table, change->from->tour.order, change->from->tour.size);
    if (table->visited[node]) {
        timetable_remove(table, node);
    } else {
        BestSplice best = best_insertion_of(table, node, (Tolls){.travel = 1, .lateness = 1e6});
        timetable_apply(table, &best.splice);
    }
    if (change->record) {
        timetable_reorder(table);
    }
    into->size = timetable_save(table, into->order);
    return timetable_tally(table).lateness == 0;
}

bool hea_optw_side_init(HeaOptwSide *side, const Optw *instance, Arena *arena, Error *error) {
    int n = instance->base.n_nodes;
    side->base = (HeaSide){n, n - 1, arena_allocate(arena, n, sizeof(double), error), clear, route};
    for (int node = 1; side->base.profits && node < n; node++) {
        side->base.profits[node - 1] = instance->nodes[node].score;
    }
    return side->base.profits && timetable_init(&side->table, instance, arena, error);
}
