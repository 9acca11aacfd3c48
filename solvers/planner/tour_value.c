#include "solvers/planner/tour_value.h"

#include <stdlib.h>

#define NEGLIGIBLE 1e-9

enum {
    LEG_WORK = 20,
    KNOT_WORK = 3,
};

bool tour_valuer_init(TourValuer *valuer, const Terrain *terrain, Error *error) {
    Ticks cell = terrain_usual_cell(terrain);
    size_t knots = (size_t)(terrain->horizon / cell) + 2;
    *valuer = (TourValuer){
        .terrain = terrain,
        .cell = cell,
        .knots = (int)knots,
        .kept = allocate(terrain->count, sizeof(Departure), error),
        .tried = allocate(terrain->count, sizeof(Departure), error),
        .storage = allocate(2 * knots * terrain->count, sizeof(double), error),
    };
    if (!valuer->kept || !valuer->tried || !valuer->storage) {
        return false;
    }
    for (int at = 0; at < terrain->count; at++) {
        valuer->kept[at].chances = valuer->storage + 2 * knots * at;
        valuer->tried[at].chances = valuer->kept[at].chances + knots;
    }
    valuer->kept[0].chances[0] = 1;
    return true;
}

void tour_valuer_free(TourValuer *valuer) {
    free(valuer->kept);
    free(valuer->tried);
    free(valuer->storage);
}

// Spreads each knot's chance over the leg's cells, and each cell's over the knots at its ends.
// Returns the chance of arriving before the knot `closes`.
static double spread(const Departure *from, int cells, int closes, int last_knot, Departure *to) {
    Span start = from->span;
    to->span = (Span){start.first, min_int(start.last + cells, last_knot)};
    double share = 1.0 / cells;
    double in_cell = 0;
    double arrived = 0;
    double on_time = 0;
    double carried = 0;
    for (int knot = start.first; knot < to->span.last; knot++) {
        double entering = knot <= start.last ? from->chances[knot] : 0;
        double leaving = knot - cells >= start.first ? from->chances[knot - cells] : 0;
        in_cell += share * (entering - leaving);
        to->chances[knot] = carried + 0.5 * in_cell;
        carried = 0.5 * in_cell;
        arrived += in_cell;
        on_time = knot < closes ? arrived : on_time;
    }
    to->chances[to->span.last] = carried + (1 - arrived);
    return to->span.last <= closes ? 1 : on_time;
}

// Gathers all earlier chances at the knot `opens`, and cuts off tails that no score would notice.
static void wait_until(Departure *departure, int opens) {
    double *chances = departure->chances;
    Span *span = &departure->span;
    if (span->last <= opens) {
        *span = (Span){opens, opens};
        chances[opens] = 1;
    }
    while (span->first < span->last && (span->first < opens || chances[span->first] < NEGLIGIBLE)) {
        chances[span->first + 1] += chances[span->first];
        span->first++;
    }
    while (span->first < span->last && chances[span->last] < NEGLIGIBLE) {
        chances[span->last - 1] += chances[span->last];
        span->last--;
    }
}

static void travel(TourValuer *valuer, const Departure *from, int distance, const Site *site,
                   Departure *to) {
    Ticks cell = valuer->cell;
    int last_knot = valuer->knots - 1;
    int cells = (int)ticks_min((ticks_of(distance) + cell / 2) / cell, 4 * (Ticks)valuer->knots);
    int closes = (int)ticks_min(site->closes / cell, last_knot);
    double on_time = 0;
    if (cells > 0) {
        on_time = spread(from, cells, closes, last_knot, to);
    } else {
        to->span = from->span;
        for (int knot = from->span.first; knot <= from->span.last; knot++) {
            to->chances[knot] = from->chances[knot];
            on_time += knot <= closes ? from->chances[knot] : 0;
        }
    }
    valuer->work += LEG_WORK + KNOT_WORK * span_length(to->span);
    wait_until(to, (int)(site->opens / cell));
    to->score = from->score + on_time * site->prize - (1 - on_time);
}

static double go_home(TourValuer *valuer, const Departure *from, int site) {
    double score = from->score;
    for (int knot = from->span.first; knot <= from->span.last; knot++) {
        score +=
            from->chances[knot] * terrain_straight_home(valuer->terrain, site, knot * valuer->cell);
    }
    valuer->work += LEG_WORK + KNOT_WORK * span_length(from->span);
    return score;
}

double tour_try(TourValuer *valuer, const int *tour, int length, int changed, double needed) {
    const Terrain *terrain = valuer->terrain;
    double still_to_win = max_real(-1, terrain->sites[DEPOT].prize);
    for (int at = changed; at < length; at++) {
        still_to_win += max_real(-1, terrain->sites[tour[at]].prize);
    }
    valuer->work += LEG_WORK + length;
    const Departure *last = &valuer->kept[changed - 1];
    for (int at = changed; at < length; at++) {
        if (last->score + still_to_win < needed) {
            return -INFINITY;
        }
        const Site *site = &terrain->sites[tour[at]];
        travel(valuer, last, terrain_distance(terrain, tour[at - 1], tour[at]), site,
               &valuer->tried[at]);
        last = &valuer->tried[at];
        still_to_win -= max_real(-1, site->prize);
    }
    return go_home(valuer, last, tour[length - 1]);
}

void tour_keep(TourValuer *valuer, int length, int changed) {
    for (int at = changed; at < length; at++) {
        Departure old = valuer->kept[at];
        valuer->kept[at] = valuer->tried[at];
        valuer->tried[at] = old;
    }
}
