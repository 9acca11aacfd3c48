// The exact model of a simplified probability space, which all workers share: travel times fall on
// the region's grid, and the distribution of the clock is carried along the tour.
#pragma once

#include "solvers/convexers/region.h"

// The tour's expected score.
double exact_score(const Region *region, const int *tour);
