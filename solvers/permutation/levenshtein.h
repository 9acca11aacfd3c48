// The fewest substitutions, deletions and insertions that turn one route into another. Routes have
// numbers on 0..PERMUTATION_MAX_SIZE, and at most one node more than that size.
#pragma once

#include "sim/solution.h"

// The textbook table: the oracle, and the fallback for long routes.
int levenshtein_plain(Route a, Route b);

// The distances from one route to many.
void levenshtein_row(Route route, const Route *others, int count, double *distances);
