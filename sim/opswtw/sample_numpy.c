// Monte Carlo as the 2021 code did it: one stream, a floating-point clock, left-to-right sums.
#include "sim/opswtw/course.h"

enum {
    GROUP = 8, // runs simulated side by side, as each alone is one long chain of additions
};

typedef struct {
    double reward[GROUP];
    double penalty[GROUP];
    double time[GROUP];
} Runs;

static int group_size(int64_t left) {
    return left < GROUP ? (int)left : GROUP;
}

// The noise is in the stream's order: run by run.
static Runs simulate(const Course *course, const uint8_t *noise, int count) {
    Runs runs = {0};
    for (int i = 0; i < course->leg_count; i++) {
        const Leg leg = course->legs[i];
        for (int run = 0; run < count; run++) {
            if (leg_travel_2021(&leg, noise[run * course->leg_count + i], &runs.time[run])) {
                runs.reward[run] += leg.prize;
            } else {
                runs.penalty[run] -= 1;
            }
        }
    }
    for (int run = 0; run < count; run++) {
        runs.penalty[run] -= runs.time[run] > course->time_limit ? course->overtime_penalty : 0;
    }
    return runs;
}

void course_sample_numpy(const Course *course, const Sampling *sampling, TourScore *score) {
    Mt19937 seeded;
    Mt19937 *stream = sampling->stream;
    if (!stream) {
        stream = &seeded;
        mt19937_seed(stream, (uint32_t)sampling->seed);
    }
    uint8_t noise[GROUP * OPSWTW_MAX_NODES];
    for (int64_t left = sampling->skip; left > 0; left -= GROUP) {
        mt19937_draw_noise(stream, noise, group_size(left) * course->leg_count);
    }
    TourScore sum = {0};
    double first = 0;
    double deviations = 0;
    double squares = 0;
    for (int64_t done = 0; done < sampling->samples; done += GROUP) {
        int count = group_size(sampling->samples - done);
        mt19937_draw_noise(stream, noise, count * course->leg_count);
        Runs runs = simulate(course, noise, count);
        for (int run = 0; run < count; run++) {
            double value = runs.reward[run] + runs.penalty[run];
            sum.score += value;
            sum.reward += runs.reward[run];
            sum.penalty += runs.penalty[run];
            sum.tour_time += runs.time[run];
            sum.feasible_rate += runs.penalty[run] == 0;
            first = done + run == 0 ? value : first;
            deviations += value - first;
            squares += (value - first) * (value - first);
        }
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
