#include "solvers/planner/order_value.h"

#include "base/vectorised.h"

#include <stdlib.h>

static Span stay_at(const Space *space, int site) {
    return site == DEPOT ? (Span){0, 0} : space->roles[site].present;
}

bool order_valuer_init(OrderValuer *valuer, const Terrain *terrain, const Space *space,
                       int successors, Error *error) {
    size_t knots = 0;
    for (int site = 0; site < terrain->count; site++) {
        knots += span_length(stay_at(space, site));
    }
    *valuer = (OrderValuer){
        .terrain = terrain,
        .space = space,
        .successors = successors,
        .kept = allocate(terrain->count, sizeof(Curve), error),
        .tried = allocate(terrain->count, sizeof(Curve), error),
        .home = allocate(terrain->count, sizeof(double *), error),
        .storage = allocate(5 * knots, sizeof(double), error),
    };
    if (!valuer->kept || !valuer->tried || !valuer->home || !valuer->storage) {
        return false;
    }
    double *next = valuer->storage;
    for (int site = 0; site < terrain->count; site++) {
        Span stay = stay_at(space, site);
        size_t length = span_length(stay);
        valuer->kept[site] = (Curve){next, next + length};
        valuer->tried[site] = (Curve){next + 2 * length, next + 3 * length};
        valuer->home[site] = next + 4 * length;
        next += 5 * length;
        for (int knot = stay.first; knot <= stay.last; knot++) {
            valuer->home[site][knot - stay.first] =
                terrain_go_home(terrain, site, knot * space->cell);
        }
    }
    return true;
}

void order_valuer_free(OrderValuer *valuer) {
    free(valuer->kept);
    free(valuer->tried);
    free(valuer->home);
    free(valuer->storage);
}

// Raises `values`, which start at the first knot of `from`, to the value of a leg of `cells` cells.
// `waiting` is the value of arriving early. A leg that could overrun `to` is not taken.
VECTORISED static void try_leg(double *restrict values, Span from, const double *restrict sums,
                               Span to, int cells, double waiting) {
    int opens = to.first - from.first; // like all knots below, counted from the first of `from`
    int end = min_int(from.last, to.last - cells) - from.first + 1;
    int always_early = max_int(0, min_int(end, opens - cells + 1));
    int maybe_early = max_int(0, min_int(end, opens));
    double weight = 1.0 / cells;
    for (int knot = 0; knot < always_early; knot++) {
        values[knot] = max_real(values[knot], waiting);
    }
    for (int knot = always_early; knot < maybe_early; knot++) {
        double total = (opens - knot) * waiting + sums[knot - opens + cells];
        values[knot] = max_real(values[knot], weight * total);
    }
    for (int knot = maybe_early; knot < end; knot++) {
        double total = sums[knot - opens + cells] - sums[knot - opens];
        values[knot] = max_real(values[knot], weight * total);
    }
}

static void sum_arrivals(const OrderValuer *valuer, int site, Curve curve) {
    Span stay = stay_at(valuer->space, site);
    Ticks cell = valuer->space->cell;
    Ticks middle = stay.first * cell + (cell + 1) / 2;
    double total = 0;
    curve.sums[0] = 0;
    for (int i = 1; i < span_length(stay); i++, middle += cell) {
        total += terrain_arrival(valuer->terrain, site, middle) +
                 0.5 * (curve.values[i - 1] + curve.values[i]);
        curve.sums[i] = total;
    }
}

double order_try(OrderValuer *valuer, const int *order, int length, int changed) {
    const Terrain *terrain = valuer->terrain;
    const Space *space = valuer->space;
    double cells_per_unit = (double)TICKS_PER_UNIT / (double)space->cell;
    for (int at = changed; at >= 0; at--) {
        int from = order[at];
        Span stay = stay_at(space, from);
        Curve curve = valuer->tried[from];
        memcpy(curve.values, valuer->home[from], span_length(stay) * sizeof(double));
        for (int next = at + 1; next < length && next <= at + valuer->successors; next++) {
            int to = order[next];
            Curve there = next <= changed ? valuer->tried[to] : valuer->kept[to];
            double cells = terrain_distance(terrain, from, to) * cells_per_unit + 0.5;
            double waiting = terrain_arrival(terrain, to, 0) + there.values[0];
            try_leg(curve.values, stay, there.sums, stay_at(space, to), max_int(1, (int)cells),
                    waiting);
        }
        sum_arrivals(valuer, from, curve);
    }
    return valuer->tried[DEPOT].values[0];
}

void order_keep(OrderValuer *valuer, const int *order, int changed) {
    for (int at = 0; at <= changed; at++) {
        Curve old = valuer->kept[order[at]];
        valuer->kept[order[at]] = valuer->tried[order[at]];
        valuer->tried[order[at]] = old;
    }
}
