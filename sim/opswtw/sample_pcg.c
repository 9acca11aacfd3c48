// Monte Carlo under `pcg` noise.
//
// A kernel gives each sample's outcome, and the sums are taken here, in an order that depends only
// on the number of samples: by lane within a chunk, then lane by lane, then chunk by chunk. So the
// kernel and the number of threads cannot change a bit of the result. Stored scores depend on that
// order, and so on CHUNK_SAMPLES and SUM_LANES.
#include "base/parallel.h"
#include "sim/opswtw/course.h"
#include "sim/random/leg_noise.h"

#include <stdlib.h>

enum {
    CHUNK_SAMPLES = 16384,
    SUM_LANES = 2,
    LEGS_PER_THREAD = 1 << 20, // less work than this does not repay a thread's start
};

typedef double Lanes __attribute__((vector_size(SUM_LANES * sizeof(double))));
typedef int64_t LaneCounts __attribute__((vector_size(sizeof(Lanes))));

// Rewards and scores are summed as deviations from those of the first sample. That keeps the
// variance accurate, and makes the mean of equal samples exactly their value.
typedef struct {
    Lanes score;
    Lanes squares;
    Lanes reward;
    Lanes penalty;
    Lanes ticks;
    LaneCounts infeasible;
} Sums;

typedef struct {
    const Course *course;
    Kernel *kernel;
    const Sampling *sampling;
    double first_reward;
    double first_score;
    Sums *chunks;
} Job;

void kernel_plain(const Course *course, uint64_t seed, uint64_t first, int count, Block *block) {
    for (int sample = 0; sample < count; sample++) {
        LegNoise noise = leg_noise_start(seed, first + (uint64_t)sample);
        Ticks clock = 0;
        Prize reward = 0;
        int penalty = 0;
        for (int i = 0; i < course->leg_count; i++) {
            if (leg_travel(&course->legs[i], leg_noise_next(&noise), &clock)) {
                reward += course->legs[i].prize;
            } else {
                penalty -= 1;
            }
        }
        if (clock > ticks_of(course->time_limit)) {
            penalty -= course->overtime_penalty;
        }
        block->reward[sample] = reward;
        block->penalty[sample] = penalty;
        block->ticks[sample] = (double)clock;
    }
}

static inline void add_samples(Sums *sums, const Job *job, Lanes reward, Lanes penalty, Lanes ticks,
                               Lanes weight) {
    Lanes deviation = (reward + penalty - job->first_score) * weight;
    sums->score += deviation;
    sums->squares += deviation * deviation;
    sums->reward += (reward - job->first_reward) * weight;
    sums->penalty += penalty;
    sums->ticks += ticks;
    sums->infeasible -= penalty != 0; // a true lane is -1
}

static inline Lanes pair_at(const double *values) {
    return (Lanes){values[0], values[1]};
}

static Sums add_block(Sums sums, const Job *job, const Block *block, int count) {
    int i = 0;
    for (; i + SUM_LANES <= count; i += SUM_LANES) {
        add_samples(&sums, job, pair_at(block->reward + i), pair_at(block->penalty + i),
                    pair_at(block->ticks + i), (Lanes){1, 1});
    }
    if (i < count) {
        add_samples(&sums, job, (Lanes){block->reward[i]}, (Lanes){block->penalty[i]},
                    (Lanes){block->ticks[i]}, (Lanes){1, 0});
    }
    return sums;
}

static void sum_chunk(void *context, size_t chunk, int worker) {
    (void)worker;
    const Job *job = context;
    const Sampling *sampling = job->sampling;
    int64_t start = (int64_t)chunk * CHUNK_SAMPLES;
    int64_t end =
        start + CHUNK_SAMPLES < sampling->samples ? start + CHUNK_SAMPLES : sampling->samples;
    Sums sums = {0};
    Block block;
    for (; start < end; start += BLOCK_SAMPLES) {
        int count = end - start < BLOCK_SAMPLES ? (int)(end - start) : BLOCK_SAMPLES;
        job->kernel(job->course, sampling->seed, (uint64_t)(sampling->skip + start), count, &block);
        sums = add_block(sums, job, &block, count);
    }
    job->chunks[chunk] = sums;
}

static TourScore mean_of_chunks(const Job *job, size_t chunk_count) {
    TourScore sum = {0};
    double squares = 0;
    int64_t infeasible = 0;
    for (const Sums *chunk = job->chunks; chunk < job->chunks + chunk_count; chunk++) {
        for (int lane = 0; lane < SUM_LANES; lane++) {
            sum.score += chunk->score[lane];
            sum.reward += chunk->reward[lane];
            sum.penalty += chunk->penalty[lane];
            sum.tour_time += chunk->ticks[lane];
            squares += chunk->squares[lane];
            infeasible += chunk->infeasible[lane];
        }
    }
    int64_t samples = job->sampling->samples;
    double n = (double)samples;
    return (TourScore){
        .score = job->first_score + sum.score / n,
        .standard_error = standard_error_of(sum.score, squares, samples),
        .reward = job->first_reward + sum.reward / n,
        .penalty = sum.penalty / n,
        .tour_time = sum.tour_time / (n * TICKS_PER_UNIT),
        .feasible_rate = (double)(samples - infeasible) / n,
    };
}

bool course_sample_pcg(const Course *course, Kernel *kernel, const Sampling *sampling,
                       TourScore *score, Error *error) {
    size_t chunk_count = (size_t)((sampling->samples + CHUNK_SAMPLES - 1) / CHUNK_SAMPLES);
    Block first;
    kernel_plain(course, sampling->seed, (uint64_t)sampling->skip, 1, &first);
    Job job = {
        .course = course,
        .kernel = kernel,
        .sampling = sampling,
        .first_reward = first.reward[0],
        .first_score = first.reward[0] + first.penalty[0],
        .chunks = allocate(chunk_count, sizeof(Sums), error),
    };
    if (!job.chunks) {
        return false;
    }
    int64_t useful = sampling->samples * course->leg_count / LEGS_PER_THREAD;
    parallel_for(useful < sampling->threads ? (int)useful : sampling->threads, chunk_count,
                 sum_chunk, &job);
    *score = mean_of_chunks(&job, chunk_count);
    free(job.chunks);
    return true;
}
