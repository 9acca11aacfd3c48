#include "base/parallel.h"

#include "base/stopwatch.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>

enum {
    MAX_THREADS = 256,
};

typedef struct {
    ParallelTask *task;
    void *context;
    size_t count;
    atomic_size_t next_index;
    atomic_int next_worker;
    _Atomic int64_t helped_nanoseconds;
} Loop;

static _Thread_local double seconds_of_helpers;

int parallel_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

double parallel_cpu_seconds(void) {
    return stopwatch_read(CLOCK_THREAD_CPUTIME_ID) + seconds_of_helpers;
}

static void work(Loop *loop) {
    int worker = loop->next_worker++;
    for (size_t index = loop->next_index++; index < loop->count; index = loop->next_index++) {
        loop->task(loop->context, index, worker);
    }
}

static void *help(void *argument) {
    Loop *loop = argument;
    work(loop);
    loop->helped_nanoseconds += (int64_t)(1e9 * parallel_cpu_seconds());
    return NULL;
}

void parallel_for(int threads, size_t count, ParallelTask *task, void *context) {
    Loop loop = {.task = task, .context = context, .count = count};
    pthread_t helpers[MAX_THREADS];
    int started = 0;
    while (started + 1 < threads && started < MAX_THREADS && (size_t)started + 1 < count &&
           pthread_create(&helpers[started], NULL, help, &loop) == 0) {
        started++;
    }
    work(&loop);
    for (int i = 0; i < started; i++) {
        pthread_join(helpers[i], NULL);
    }
    seconds_of_helpers += 1e-9 * (double)loop.helped_nanoseconds;
}
