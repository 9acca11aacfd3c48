// The expected score still to come in every state of a space: what a policy consults as it plays.
#pragma once

#include "solvers/planner/space.h"

typedef struct {
    Space space;
    Memory *memories;     // by knot
    size_t *masks_before; // by knot: the number of masks at all earlier knots
    size_t *starts;       // by site: where its values start
    float *values;
    // By site, or NULL. With ranks, a site's values count only on sites of a higher rank.
    int *ranks;
    double at_start; // as the grid estimates it
} Values;

// Takes over the space, and makes room for its values. Call values_free even after a failure.
MUST_USE bool values_init(Values *values, Space *space, Error *error);
void values_free(Values *values);

// The values by mask, at a knot where the site is present.
float *values_row(const Values *values, int site, int knot);

// The value of being at `site` at this time, no earlier than it opens. `visited` is by node index,
// and need not include the site itself.
double values_look_up(const Values *values, const Terrain *terrain, const bool *visited, int site,
                      Ticks time);
