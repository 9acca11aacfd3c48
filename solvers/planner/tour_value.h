// The expected score of a fixed tour, on a grid: a rough and quick stand-in for opswtw_expect. A
// tour that cannot be late on the exact clock cannot be late on the grid either.
#pragma once

#include "solvers/planner/space.h"

// The vehicle as it leaves one position of a tour.
typedef struct {
    double *chances; // by knot; the last knot stands for all times past the horizon
    Span span;       // where they are not zero
    double score;    // so far
} Departure;

typedef struct {
    const Terrain *terrain;
    Ticks cell;
    int knots;
    Departure *kept;  // by position, for the last tour that was kept
    Departure *tried; // for the changed part of the last tour tried
    double *storage;
    double work; // done so far
} TourValuer;

// Call tour_valuer_free even after a failure.
MUST_USE bool tour_valuer_init(TourValuer *valuer, const Terrain *terrain, Error *error);
void tour_valuer_free(TourValuer *valuer);

// A tour starts with the depot and leaves out the return. Before position `changed`, at least 1, it
// must equal the last one kept. The result is -infinity as soon as it cannot reach `needed`, and
// such a tour must not be kept.
double tour_try(TourValuer *valuer, const int *tour, int length, int changed, double needed);
void tour_keep(TourValuer *valuer, int length, int changed);
