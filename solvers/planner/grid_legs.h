// The legs between sites, measured in the cells of a space.
#pragma once

#include "solvers/planner/space.h"

typedef struct {
    int cells;    // 0 if it takes no time on the grid, or leads nowhere
    double share; // of each cell
} GridLeg;

typedef struct {
    int from;
    int to;
} SitePair;

typedef struct {
    int count;      // of sites
    GridLeg *legs;  // count * count, row by origin
    Buffer instant; // SitePair: the legs that take no time
    int reach;      // the most cells in a leg
} GridLegs;

// Call grid_legs_free even after a failure.
MUST_USE bool grid_legs_init(GridLegs *grid, const Terrain *terrain, const Space *space,
                             Error *error);
void grid_legs_free(GridLegs *grid);

bool grid_leg_is_instant(const Space *space, int distance);

static inline GridLeg grid_leg(const GridLegs *grid, int from, int to) {
    return grid->legs[(size_t)from * grid->count + to];
}
