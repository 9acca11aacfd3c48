#include "solvers/framework/job.h"

#include "base/stopwatch.h"
#include "sim/random/leg_noise.h"
#include "solvers/framework/interrupt.h"

#include <math.h>

Job job_create(const Instance *instance, const void *settings, uint64_t seed) {
    return (Job){
        .instance = instance,
        .settings = settings,
        .seed = seed,
        .rng = pcg32_seeded(seed, 0),
        .threads = 1,
        .started = stopwatch_now(),
    };
}

Pcg32 job_rng(const Job *job, uint64_t stream) {
    // Streams of pcg32 that start from one state are correlated, so the state differs too.
    return pcg32_seeded(splitmix64(job->seed, stream), stream + 1);
}

double job_spent(const Job *job, double done, double planned) {
    if (interrupt_requested()) {
        return 1;
    }
    double of_time = job->time_limit > 0 ? (stopwatch_now() - job->started) / job->time_limit : 0;
    return fmin(1, fmax(of_time, planned > 0 ? done / planned : 0));
}

bool job_should_stop(const Job *job) {
    return job_spent(job, 0, 0) >= 1;
}

void job_report(const Job *job, double fraction, double best_score) {
    progress_update(job->progress, fraction, "best %.4f", best_score);
}

bool job_check(const Job *job, const Route *tours, size_t count, CheckOptions options,
               CheckResult *results, Error *error) {
    return client_check(job->client, job->reference, tours, count, options, results, error);
}
