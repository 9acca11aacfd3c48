// For a solver that runs several searches, one after another, within a job's time.
#pragma once

#include "base/stopwatch.h"
#include "solvers/framework/job.h"

#include <math.h>

// A copy of the job that reports nothing, and has one of `shares` equal parts of the time that is
// left. Copy its `rng` back afterwards.
static inline Job job_share(const Job *job, int shares) {
    Job share = *job;
    share.progress = NULL;
    if (job->time_limit > 0) {
        share.started = stopwatch_now();
        share.time_limit = fmax(1e-9, job->started + job->time_limit - share.started) / shares;
    }
    return share;
}
