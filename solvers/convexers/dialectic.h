// The two operators of dialectic search: from a thesis to an antithesis, and from both to a
// synthesis.
#pragma once

#include "solvers/convexers/scenarios.h"

// Orders customers so that, if travel took no time, none would be late.
void dialectic_line_up(const Region *region, int *customers, int count, Pcg32 *rng);

// Lines up a run of at most `count` customers of the tour.
void dialectic_oppose_within(const Region *region, int *tour, int count, Pcg32 *rng);

// Lines up the last `count` customers together with some that are not visited, and ends the tour
// anywhere among them.
void dialectic_oppose_ending(const Region *region, int *tour, int count, Pcg32 *rng);

// Path relinking. Swaps lead from the thesis to the antithesis, each the best of those that put one
// more node in its place. The synthesis is the best tour on the way, the thesis excepted.
void dialectic_relink(Scenarios *scenarios, const int *thesis, const int *antithesis,
                      int *synthesis);
