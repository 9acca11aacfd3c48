#include "sim/referee/statistics.h"

#include "base/error.h"

#include <math.h>

Estimate estimate_mean(const double *values, int count) {
    double sum = 0;
    double shifted_sum = 0; // about the first value, so that equal values have no error at all
    double shifted_squares = 0;
    for (int i = 0; i < count; i++) {
        double shifted = values[i] - values[0];
        sum += values[i];
        shifted_sum += shifted;
        shifted_squares += shifted * shifted;
    }
    if (count < 2) {
        return (Estimate){count ? sum : NAN, NAN};
    }
    double variance = (shifted_squares - shifted_sum * shifted_sum / count) / (count - 1);
    return (Estimate){sum / count, variance > 0 ? sqrt(variance / count) : 0};
}

double student_95(int64_t degrees_of_freedom) {
    static const double small[] = {NAN, 12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646};
    if (degrees_of_freedom < (int64_t)COUNT_OF(small)) {
        return degrees_of_freedom < 0 ? NAN : small[degrees_of_freedom];
    }
    // The Cornish-Fisher expansion about the normal quantile.
    double x = 1.0 / (double)degrees_of_freedom;
    return 1.959964 + x * (2.372272 + x * (2.822499 + x * (2.555850 + x * 1.589534)));
}
