// A region is a set of places with their hours. A tourist brings a hotel, a time to start and to be
// back by, and a score for each place. Release each result with instance_release(&it->base).
#pragma once

#include "sim/optw/instance.h"

// A region of a random style: scattered or clustered, with short or long visits, narrow or wide
// windows, and a day with room for a few of its places or for nearly half.
MUST_USE Optw *region_generate(int n_nodes, Pcg32 *rng, Error *error);

// A new tourist in the region, drawn as in section 4.2 of Gama and Fernandes.
MUST_USE Optw *tourist_sample(const Optw *region, Pcg32 *rng, Error *error);

static inline double uniform_between(Pcg32 *rng, double low, double high) {
    return low + (high - low) * pcg32_uniform(rng);
}

static inline OptwTime whole_units(double time) {
    return (OptwTime)floor(time) * OPTW_TICKS_PER_UNIT;
}
