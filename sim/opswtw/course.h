// A tour laid out for simulation, and the kernels that simulate it. Private to the scorer and its
// tests: other code uses tour.h.
#pragma once

#include "sim/opswtw/leg.h"
#include "sim/opswtw/tour.h"

typedef struct {
    Leg *legs; // up to the first return to the depot
    int leg_count;
    int time_limit;
    int overtime_penalty; // as a positive number
} Course;

MUST_USE bool course_create(Course *course, const Opswtw *instance, Route tour, Error *error);
void course_free(Course *course);

enum {
    BLOCK_SAMPLES = 256, // small enough for a block and a kernel's scratch to stay in the L1 cache
    BLOCK_LANES = 8,
};

// The outcomes of consecutive samples.
typedef struct {
    _Alignas(32) double reward[BLOCK_SAMPLES];
    double penalty[BLOCK_SAMPLES];
    double ticks[BLOCK_SAMPLES];
} Block;

// Simulates the `pcg` samples from `first` on. It may fill the block past `count`, up to a multiple
// of BLOCK_LANES. All kernels give the same bits.
typedef void Kernel(const Course *course, uint64_t seed, uint64_t first, int count, Block *block);

// The oracle, and the fallback.
Kernel kernel_plain;

// The AVX2 kernel, or NULL if the processor lacks AVX2 or the course's clock could pass 32 bits.
Kernel *kernel_vector(const Course *course);

MUST_USE bool course_sample_pcg(const Course *course, Kernel *kernel, const Sampling *sampling,
                                TourScore *score, Error *error);
void course_sample_numpy(const Course *course, const Sampling *sampling, TourScore *score);

// The standard error of a mean, from the sum of `count` deviations from any fixed value and the sum
// of their squares.
double standard_error_of(double sum, double squares, int64_t count);
