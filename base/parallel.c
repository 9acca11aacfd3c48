#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum {
    MAX_THREADS = 256,
};

typedef struct {
    ParallelTask *task;
    void *context;
    size_t count;
    atomic_size_t next_index;
    atomic_int next_worker;
} Loop;

int parallel_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

static void *work(void *argument) {
    Loop *loop = argument;
    int worker = loop->next_worker++;
    for (size_t index = loop->next_index++; index < loop->count; index = loop->next_index++) {
        loop->task(loop->context, index, worker);
    }
    return NULL;
}

void parallel_for(int threads, size_t count, ParallelTask *task, void *context) {
    Loop loop = {.task = task, .context = context, .count = count};
    pthread_t helpers[MAX_THREADS];
    int started = 0;
    while (started + 1 < threads && started < MAX_THREADS && (size_t)started + 1 < count &&
           pthread_create(&helpers[started], NULL, work, &loop) == 0) {
        started++;
    }
    work(&loop);
    for (int i = 0; i < started; i++) {
        pthread_join(helpers[i], NULL);
    }
}
