// The value of an order: the policy that visits sites only in that order, and chooses as it goes
// which to skip. Its state is just a site and a time, so it is cheap enough to search over.
#pragma once

#include "solvers/planner/values.h"

typedef struct {
    double *values; // by knot, from the first at which the site is present
    double *sums;   // of the values of arriving in all earlier cells
} Curve;

typedef struct {
    const Terrain *terrain;
    const Space *space;
    int successors; // a site's choices are this many that follow it, and the depot
    Curve *kept;    // by site, for the last order that was kept
    Curve *tried;   // for the changed part of the last order tried
    double **home;  // by site and knot
    double *storage;
} OrderValuer;

// The space must have unbiased legs, and remembers nothing. Call order_valuer_free in any case.
MUST_USE bool order_valuer_init(OrderValuer *valuer, const Terrain *terrain, const Space *space,
                                int successors, Error *error);
void order_valuer_free(OrderValuer *valuer);

// An order starts with the depot. After position `changed`, it must equal the last one kept.
double order_try(OrderValuer *valuer, const int *order, int length, int changed);
void order_keep(OrderValuer *valuer, const int *order, int changed);
