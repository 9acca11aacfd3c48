#pragma once

#include <time.h>

static inline double stopwatch_read(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// Seconds from an arbitrary start. They never run backwards.
static inline double stopwatch_now(void) {
    return stopwatch_read(CLOCK_MONOTONIC);
}

// Seconds of processor time that all threads of this process have used.
static inline double stopwatch_cpu(void) {
    return stopwatch_read(CLOCK_PROCESS_CPUTIME_ID);
}
