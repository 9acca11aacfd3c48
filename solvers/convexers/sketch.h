// Tours as vectors of one width, so that one auto-encoder serves instances of every size.
//
// A slot stands for a customer. The first is the one that is hardest to visit and still be home in
// time, and so on. It holds whether the customer is skipped, and how far its rank in the tour is
// from its rank by window. Customers beyond the slots are easy: a decoded tour visits them in
// order.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/convexers/region.h"

enum {
    SKETCH_SLOTS = 48,
    SKETCH_WIDTH = 2 * SKETCH_SLOTS,
};

void sketch_from_tour(const Region *region, const int *tour, float sketch[SKETCH_WIDTH]);

// A value between 0 and 1 for "skipped" is a chance, which `rng` settles.
void sketch_to_tour(const Region *region, const float sketch[SKETCH_WIDTH], Pcg32 *rng, int *tour);
