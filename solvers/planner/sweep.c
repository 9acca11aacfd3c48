// The sweep runs from the horizon back to time 0, a knot at a time, on rows of all masks at once.
//
// A leg can end in the cell where it started, whose value is not known yet, so the value at the
// next knot stands in for it. An optimistic sweep then raises every such guess that was too low
// and tries its legs again, until none is. Its values so satisfy Bellman's inequality, which is all
// that an upper bound needs.
#include "solvers/planner/sweep.h"

#include "solvers/planner/detours.h"

#include <stdlib.h>

#define MARGIN 0.002 // the most added to a guess that was too low, so that guessing ends

// A site's rows at the current knot.
typedef struct {
    Row best; // over the choices tried so far; it has room for any mask
    Row near; // the history's sum, forbidden to those who have visited the site
    double margin;
} Stop;

typedef struct {
    const Terrain *terrain;
    const Space *space;
    GridLegs grid;
    History history;
    Detours detours;
    Stop *stops;
    Row scratch; // has room for any mask

    int *sources; // the sites present at this knot
    int source_count;
    int *targets; // those that may be chosen, latest first, because their rows are narrowest
    int target_count;
} Sweep;

static bool sweep_init(Sweep *sweep, const Terrain *terrain, const Space *space, Error *error) {
    *sweep = (Sweep){
        .terrain = terrain,
        .space = space,
        .stops = allocate(terrain->count, sizeof(Stop), error),
        .sources = allocate(terrain->count, sizeof(int), error),
        .targets = allocate(terrain->count, sizeof(int), error),
    };
    History *history = &sweep->history;
    bool ok = sweep->stops && sweep->sources && sweep->targets &&
              grid_legs_init(&sweep->grid, terrain, space, error) &&
              history_init(history, terrain, space, sweep->grid.reach, error) &&
              detours_init(&sweep->detours, history, &sweep->grid, MARGIN, error) &&
              row_resize(&sweep->scratch, history->widest, &history->pool, error);
    for (int site = 0; ok && site < terrain->count; site++) {
        ok = row_resize(&sweep->stops[site].best, history->widest, &history->pool, error);
    }
    return ok;
}

static void sweep_free(Sweep *sweep) {
    for (int site = 0; sweep->stops && site < sweep->terrain->count; site++) {
        free(sweep->stops[site].best.values);
        free(sweep->stops[site].near.values);
    }
    free(sweep->scratch.values);
    detours_free(&sweep->detours);
    history_free(&sweep->history);
    grid_legs_free(&sweep->grid);
    free(sweep->stops);
    free(sweep->sources);
    free(sweep->targets);
}

static bool is_source(const Sweep *sweep, int site) {
    int knot = sweep->history.knot;
    return site == DEPOT ? knot == 0 : span_has(sweep->space->roles[site].present, knot);
}

static bool is_target(const Sweep *sweep, int site) {
    return span_has(sweep->space->roles[site].chosen, sweep->history.knot);
}

static void refresh_near(Sweep *sweep, int site) {
    row_copy_unless(sweep->stops[site].near, *history_sum(&sweep->history, site, 0),
                    sweep->history.tracks[site].bit);
}

static bool open_knot(Sweep *sweep, Error *error) {
    History *history = &sweep->history;
    sweep->source_count = sweep->target_count = 0;
    for (int site = sweep->terrain->count - 1; site >= 0; site--) {
        Stop *stop = &sweep->stops[site];
        if (is_source(sweep, site)) {
            sweep->sources[sweep->source_count++] = site;
        }
        if (is_target(sweep, site)) {
            sweep->targets[sweep->target_count++] = site;
            int bits = history_sum(history, site, 0)->bits;
            if (!row_resize(&stop->near, bits, &history->pool, error)) {
                return false;
            }
            refresh_near(sweep, site);
            stop->margin = 0;
        }
    }
    return true;
}

// The mean over a leg's outcomes, each of which ends in a cell of one tick.
static Row average_outcomes(Sweep *sweep, int distance, int to) {
    Row mean = {sweep->scratch.values, sweep->stops[to].near.bits};
    row_fill(mean, 0);
    for (int noise = 1; noise <= OUTCOMES; noise++) {
        row_add_difference(mean, *history_sum(&sweep->history, to, distance * noise - 1),
                           *history_sum(&sweep->history, to, distance * noise), 1.0 / OUTCOMES);
    }
    row_copy_unless(mean, mean, sweep->history.tracks[to].bit);
    return mean;
}

static inline void try_leg(Sweep *sweep, int from, int to) {
    GridLeg leg = grid_leg(&sweep->grid, from, to);
    if (leg.cells == 0) {
        return;
    }
    Row *best = &sweep->stops[from].best;
    const Stop *end = &sweep->stops[to];
    if (best->bits < end->near.bits) {
        row_widen(best, end->near.bits);
    }
    if (sweep->space->legs == LEGS_EXACT) {
        row_raise(*best, average_outcomes(sweep, terrain_distance(sweep->terrain, from, to), to));
    } else {
        Row far = *history_sum(&sweep->history, to, leg.cells);
        row_raise_to_difference(*best, end->near, far, leg.share, leg.share * end->margin);
    }
}

static void try_all_legs(Sweep *sweep, int from) {
    Row *best = &sweep->stops[from].best;
    best->bits = 0;
    row_fill(*best, terrain_go_home(sweep->terrain, from, history_time(&sweep->history)));
    for (int i = 0; i < sweep->target_count; i++) {
        try_leg(sweep, from, sweep->targets[i]);
    }
    row_widen(best, sweep->history.bits);
}

// Each of the next four returns whether it may have raised a value.

static bool take_if_better(Sweep *sweep, int from, Row offer) {
    Row best = sweep->stops[from].best;
    bool better = row_excess(offer, best) > ROUNDING_ERROR;
    if (better) {
        row_raise(best, offer);
    }
    return better;
}

static bool try_instant_legs(Sweep *sweep) {
    const SitePair *pairs = (const SitePair *)sweep->grid.instant.data;
    bool rose = false;
    for (size_t i = 0; i < sweep->grid.instant.size / sizeof *pairs; i++) {
        if (is_source(sweep, pairs[i].from) && is_target(sweep, pairs[i].to)) {
            Row offer = history_arrive_now(&sweep->history, pairs[i].to, sweep->scratch);
            row_widen(&offer, sweep->history.bits);
            rose |= take_if_better(sweep, pairs[i].from, offer);
        }
    }
    return rose;
}

static bool try_detours(Sweep *sweep) {
    detours_update(&sweep->detours, sweep->scratch);
    Row offer = {sweep->scratch.values, sweep->history.bits};
    bool rose = false;
    for (int i = 0; i < sweep->source_count; i++) {
        detours_offer(&sweep->detours, sweep->sources[i], offer);
        rose |= take_if_better(sweep, sweep->sources[i], offer);
    }
    return rose;
}

static bool raise_guesses(Sweep *sweep) {
    bool raised = false;
    for (int i = 0; i < sweep->target_count; i++) {
        int to = sweep->targets[i];
        const Track *track = &sweep->history.tracks[to];
        double rise = is_source(sweep, to) ? row_excess(track->now, track->next) : 0;
        if (rise > sweep->stops[to].margin + ROUNDING_ERROR) {
            sweep->stops[to].margin = min_real(rise, MARGIN);
            history_record(&sweep->history, to);
            refresh_near(sweep, to);
            for (int k = 0; k < sweep->source_count; k++) {
                try_leg(sweep, sweep->sources[k], to);
            }
            raised = true;
        }
    }
    return raised;
}

// A vehicle that stands at a site has visited it.
static void publish_values(Sweep *sweep) {
    for (int i = 0; i < sweep->source_count && sweep->sources[i] != DEPOT; i++) {
        const Track *track = &sweep->history.tracks[sweep->sources[i]];
        row_assume_bit(track->now, sweep->stops[sweep->sources[i]].best, track->bit);
    }
}

static void solve_knot(Sweep *sweep, Values *kept) {
    bool optimistic = sweep->space->legs == LEGS_OPTIMISTIC;
    if (optimistic) {
        detours_open(&sweep->detours);
    }
    for (int i = 0; i < sweep->source_count; i++) {
        try_all_legs(sweep, sweep->sources[i]);
    }
    do {
        publish_values(sweep);
    } while (try_instant_legs(sweep) ||
             (optimistic && (raise_guesses(sweep) || try_detours(sweep))));
    if (optimistic) {
        detours_close(&sweep->detours);
    }
    for (int i = 0; i < sweep->source_count && sweep->sources[i] != DEPOT; i++) {
        int site = sweep->sources[i];
        if (kept) {
            row_store(sweep->history.tracks[site].now, values_row(kept, site, sweep->history.knot));
        }
        history_record(&sweep->history, site);
    }
}

bool sweep_run(const Job *job, const Terrain *terrain, const Space *space, Values *kept,
               double *at_start, Error *error) {
    Sweep sweep;
    bool ok = sweep_init(&sweep, terrain, space, error);
    while (ok && sweep.history.knot > 0 && !job_should_stop(job)) {
        ok = history_step_back(&sweep.history, error) && open_knot(&sweep, error);
        if (ok && sweep.history.knot < space->knots) {
            solve_knot(&sweep, kept);
        }
    }
    *at_start = ok && sweep.history.knot == 0 ? sweep.stops[DEPOT].best.values[0] : NAN;
    sweep_free(&sweep);
    return ok;
}
