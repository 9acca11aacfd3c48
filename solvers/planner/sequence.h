// Sequences of sites, which both orders and tours are: where a search starts, and how it moves.
// A sequence begins with the depot, which never moves.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/planner/terrain.h"

// Each of these two lists every site whose last chance is not before it opens, and returns the
// length. The sequence needs room for all the sites.

// By the middle of the window, which suits narrow windows.
int sequence_by_windows(const Terrain *terrain, int *sequence);

// First a route that always takes the most prize for its time, which suits wide windows.
int sequence_by_greed(const Terrain *terrain, int *sequence);

// Positions, both ends included.
typedef struct {
    int first;
    int last;
} Stretch;

// Moves up to three neighbouring sites, or reverses a stretch, within `radius` places, and returns
// the stretch that changed. There must be two sites besides the depot.
Stretch sequence_shake(int *sequence, int length, int radius, Pcg32 *rng);

// The least change that annealing accepts at this point, on 0..1, of its cooling from `hottest`.
double annealing_threshold(double hottest, double progress, Pcg32 *rng);

// The mean prize of a sequence's sites, which sets the scale of temperatures.
double sequence_mean_prize(const Terrain *terrain, const int *sequence, int length);
