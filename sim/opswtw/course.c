#include "sim/opswtw/course.h"

#include <stdlib.h>

bool course_create(Course *course, const Opswtw *instance, Route tour, Error *error) {
    int leg_count = opswtw_leg_count(tour);
    Leg *legs = allocate((size_t)leg_count, sizeof *legs, error);
    if (!legs) {
        return false;
    }
    for (int i = 0; i < leg_count; i++) {
        legs[i] = leg_between(instance, tour.nodes[i] - 1, tour.nodes[i + 1] - 1);
    }
    *course = (Course){legs, leg_count, instance->time_limit, instance->base.n_nodes};
    return true;
}

void course_free(Course *course) {
    free(course->legs);
}

double standard_error_of(double sum, double squares, int64_t count) {
    double n = (double)count;
    return count < 2 ? NAN : sqrt(fmax(0, squares - sum * sum / n) / (n - 1) / n);
}

bool opswtw_sample(const Opswtw *instance, Route tour, const Sampling *sampling, TourScore *score,
                   Error *error) {
    Course course;
    if (!course_create(&course, instance, tour, error)) {
        return false;
    }
    bool ok = true;
    if (sampling->rng == RNG_NUMPY) {
        course_sample_numpy(&course, sampling, score);
    } else {
        Kernel *vector = kernel_vector(&course);
        ok = course_sample_pcg(&course, vector ? vector : kernel_plain, sampling, score, error);
    }
    course_free(&course);
    return ok;
}
