// What an upper bound must allow for sites that have closed.
//
// Calling at one costs 1, and can still pay: two short legs vary less than one long one. Rows for
// every closed site would take most of the sweep's time, so the value of standing at one is bounded
// by the lesser of two cheaper values. One keeps the map and forgets which sites were visited. The
// other keeps that memory, and goes anywhere in no time.
#pragma once

#include "solvers/planner/grid_legs.h"
#include "solvers/planner/history.h"

typedef struct {
    History *history;
    const GridLegs *grid;
    double margin; // added to a guess that was too low, so that guessing ends

    // At the current knot. These two are by site, for the mask in which nothing is visited.
    double *guesses; // no lower than the value of being at the site
    double *nears;   // the history's sum, with that guess
    Row anywhere;    // the value of going anywhere in no time; it has room for any mask
} Detours;

// Call detours_free even after a failure.
MUST_USE bool detours_init(Detours *detours, History *history, const GridLegs *grid, double margin,
                           Error *error);
void detours_free(Detours *detours);

// Starts on the history's current knot.
void detours_open(Detours *detours);

// Catches up with the rows of the sites that are present. `scratch` has room for any mask.
void detours_update(Detours *detours, Row scratch);

// Bounds the value of setting out from this site for any closed one.
void detours_offer(const Detours *detours, int from, Row offer);

// Records in the history the value of each site that is past its last knot.
void detours_close(Detours *detours);
