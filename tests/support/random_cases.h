// Seeded OPSWTW cases for property tests.
#pragma once

#include "sim/opswtw/instance.h"
#include "sim/random/pcg32.h"

// A generated instance. One in three is then roughened: an asymmetric matrix with zeros, prizes
// that are not whole hundredths, a tight depot.
Opswtw *random_instance(Pcg32 *rng, int n_nodes);

// Fills `nodes`, which has room for n_nodes + 1, with a padded tour of up to `most` customers. Most
// tours follow the windows, so that they wait, arrive on time and arrive late.
Route random_tour(Pcg32 *rng, const Opswtw *instance, int most, int *nodes);
