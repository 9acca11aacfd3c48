#include "solvers/planner/detours.h"

#include <stdlib.h>

bool detours_init(Detours *detours, History *history, const GridLegs *grid, double margin,
                  Error *error) {
    *detours = (Detours){
        .history = history,
        .grid = grid,
        .margin = margin,
        .guesses = allocate(grid->count, sizeof(double), error),
        .nears = allocate(grid->count, sizeof(double), error),
    };
    return detours->guesses && detours->nears &&
           row_resize(&detours->anywhere, history->widest, &history->pool, error);
}

void detours_free(Detours *detours) {
    free(detours->guesses);
    free(detours->nears);
    free(detours->anywhere.values);
}

static const Role *role_of(const Detours *detours, int site) {
    return &detours->history->space->roles[site];
}

void detours_open(Detours *detours) {
    const History *history = detours->history;
    for (int site = 1; site < history->terrain->count; site++) {
        detours->guesses[site] = history->tracks[site].next.values[0];
        detours->nears[site] = history_sum(history, site, 0)->values[0];
    }
}

static double forgetful_leg(const Detours *detours, int from, int to) {
    const History *history = detours->history;
    GridLeg leg = grid_leg(detours->grid, from, to);
    if (leg.cells == 0) {
        return terrain_arrival(history->terrain, to, history_time(history)) + detours->guesses[to];
    }
    return leg.share * (detours->nears[to] - history_sum(history, to, leg.cells)->values[0]);
}

static double forgetful_value(const Detours *detours, int from) {
    const History *history = detours->history;
    double best = terrain_go_home(history->terrain, from, history_time(history));
    for (int to = 1; to < history->terrain->count; to++) {
        if (to != from) {
            best = max_real(best, forgetful_leg(detours, from, to));
        }
    }
    return min_real(best, detours->anywhere.values[0]);
}

// Returns whether any guess was too low.
static bool raise_guesses(Detours *detours) {
    const History *history = detours->history;
    bool raised = false;
    for (int site = 1; site < history->terrain->count; site++) {
        Span present = role_of(detours, site)->present;
        if (history->knot < present.first) {
            continue;
        }
        double value = history->knot > present.last ? forgetful_value(detours, site)
                                                    : history->tracks[site].now.values[0];
        double rise = value - detours->guesses[site];
        if (rise > ROUNDING_ERROR) {
            rise += min_real(rise, detours->margin);
            detours->guesses[site] += rise;
            detours->nears[site] += rise;
            raised = true;
        }
    }
    return raised;
}

void detours_update(Detours *detours, Row scratch) {
    const History *history = detours->history;
    Row *anywhere = &detours->anywhere;
    anywhere->bits = 0;
    double home = terrain_arrival(history->terrain, DEPOT, history_time(history));
    row_fill(*anywhere, max_real(home, history->terrain->giving_up));
    for (int site = history->terrain->count - 1; site > DEPOT; site--) {
        if (span_has(role_of(detours, site)->chosen, history->knot)) {
            Row arrival = history_arrive_now(history, site, scratch);
            row_widen(anywhere, arrival.bits);
            row_raise(*anywhere, arrival);
        }
    }
    row_widen(anywhere, history->bits);
    while (raise_guesses(detours)) {
    }
}

void detours_offer(const Detours *detours, int from, Row offer) {
    const History *history = detours->history;
    double best = -INFINITY;
    for (int to = 1; to < history->terrain->count; to++) {
        if (to != from && history->knot > role_of(detours, to)->chosen.last) {
            best = max_real(best, forgetful_leg(detours, from, to));
        }
    }
    row_cap(offer, detours->anywhere, -1, best);
}

void detours_close(Detours *detours) {
    History *history = detours->history;
    for (int site = 1; site < history->terrain->count; site++) {
        if (history->knot > role_of(detours, site)->present.last) {
            Row now = history->tracks[site].now;
            if (now.bits == 0) {
                row_fill(now, detours->guesses[site]);
            } else {
                row_cap(now, detours->anywhere, 0, detours->guesses[site]);
            }
            history_record(history, site);
        }
    }
}
