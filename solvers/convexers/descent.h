// The greedy part of dialectic search: it moves one customer at a time while that pays.
#pragma once

#include "solvers/convexers/scenarios.h"

// Improves a tour in place, and returns its score. The scenarios choose each step. With `exact`,
// the exact model must agree to it and gives the score.
//
// `settled` is a similar tour that is known to be a local optimum, or NULL. Customers that have the
// same neighbours there are left alone.
double descend(Scenarios *scenarios, bool exact, const int *settled, int *tour);
