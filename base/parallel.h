#pragma once

#include <stddef.h>

// The number of cores that this process may use.
int parallel_cores(void);

// `worker` is below the number of threads, and indexes scratch memory.
typedef void ParallelTask(void *context, size_t index, int worker);

// Runs task(context, i, worker) for each i below `count` on up to `threads` threads, the caller's
// included, and returns when all are done. If threads cannot be started, fewer do the work.
void parallel_for(int threads, size_t count, ParallelTask *task, void *context);

// Processor time used by this thread, and by the threads that its parallel_for calls started.
double parallel_cpu_seconds(void);
