// A tour under local search.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/planner/terrain.h"

// The sites on the tour, from the depot, and then the other candidates.
typedef struct {
    int *sites;
    int length; // of the tour, without the return
    int count;
} Draft;

void draft_copy(Draft *to, const Draft *from);

// Moves the candidate at `index` into the tour, at `position`.
void draft_insert(Draft *draft, int index, int position);

// Adds, drops, replaces or reorders sites at random. Returns the first position that changed, or 0
// if the chosen move was impossible.
int draft_change(Draft *draft, const Terrain *terrain, Pcg32 *rng);

// Lists all the candidates: the tour, with up to `most` others in each leg where they lengthen it
// least, and then the rest.
MUST_USE bool draft_interleave(const Draft *draft, const Terrain *terrain, int most, int *order,
                               Error *error);
