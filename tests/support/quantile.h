#pragma once

#include <stddef.h>

// Sorts the values, of which there is at least one, and gives the one at this fraction of the way.
double quantile(double *values, size_t count, double fraction);
