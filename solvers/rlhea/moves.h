// The moves on latency routes. Each returns what it would change of latency + penalty * excess,
// and is made if that is below `threshold`.
#pragma once

#include "solvers/rlhea/fleet.h"

typedef struct {
    Fleet *fleet;
    double penalty;
    double threshold;
} Mover;

// The customers of a trip from position `first` on. One of none marks the gap before `first`.
typedef struct {
    int trip;
    int first;
    int count;
} Stretch;

// Exchanges two stretches, of one trip or two: with lengths of 0, 1 and 2, these are the
// relocations and swaps, and with the tails of two trips it is 2-opt*. A pair that overlaps or runs
// off its trip gives INFINITY.
double move_exchange(const Mover *mover, Stretch a, Stretch b);

// 2-opt within a trip.
double move_reverse(const Mover *mover, Stretch stretch);

// Swap*: exchanges customers of two trips, and puts each at its best place.
double move_swap_star(const Mover *mover, Whereabouts a, Whereabouts b);
