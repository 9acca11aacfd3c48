// The little statistics that a referee needs.
#pragma once

#include <stdint.h>

typedef struct {
    double mean;           // the plain left-to-right sum, divided by the count
    double standard_error; // of the mean; NaN for fewer than two values
} Estimate;

Estimate estimate_mean(const double *values, int count);

// How many standard errors a 95% interval reaches to each side: Student's t. NaN without freedom.
double student_95(int64_t degrees_of_freedom);
