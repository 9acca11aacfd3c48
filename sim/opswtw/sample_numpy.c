// Monte Carlo as the 2021 code did it: one stream, a floating-point clock, left-to-right sums.
#include "sim/opswtw/course.h"

typedef struct {
    double reward;
    double penalty;
    double time;
} Run;

static Run run_once(const Course *course, Mt19937 *stream) {
    uint8_t noise[OPSWTW_MAX_NODES];
    mt19937_draw_noise(stream, noise, course->leg_count);
    Run run = {0};
    for (int i = 0; i < course->leg_count; i++) {
        if (leg_travel_2021(&course->legs[i], noise[i], &run.time)) {
            run.reward += course->legs[i].prize;
        } else {
            run.penalty -= 1;
        }
    }
    if (run.time > course->time_limit) {
        run.penalty -= course->overtime_penalty;
    }
    return run;
}

void course_sample_numpy(const Course *course, const Sampling *sampling, TourScore *score) {
    Mt19937 seeded;
    Mt19937 *stream = sampling->stream;
    if (!stream) {
        stream = &seeded;
        mt19937_seed(stream, (uint32_t)sampling->seed);
    }
    for (int64_t k = 0; k < sampling->skip; k++) {
        run_once(course, stream);
    }
    TourScore sum = {0};
    double first = 0;
    double deviations = 0;
    double squares = 0;
    for (int64_t k = 0; k < sampling->samples; k++) {
        Run run = run_once(course, stream);
        double value = run.reward + run.penalty;
        sum.score += value;
        sum.reward += run.reward;
        sum.penalty += run.penalty;
        sum.tour_time += run.time;
        sum.feasible_rate += run.penalty == 0;
        first = k == 0 ? value : first;
        deviations += value - first;
        squares += (value - first) * (value - first);
    }
    double n = (double)sampling->samples;
    *score = (TourScore){
        .score = sum.score / n,
        .standard_error = standard_error_of(deviations, squares, sampling->samples),
        .reward = sum.reward / n,
        .penalty = sum.penalty / n,
        .tour_time = sum.tour_time / n,
        .feasible_rate = sum.feasible_rate / n,
    };
}
