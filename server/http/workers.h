// A queue of jobs and the threads that run them. Threads start when they are first needed.
#pragma once

#include "base/error.h"

typedef struct Workers Workers;

// The caller keeps a job alive until it has run.
typedef struct Job {
    void (*run)(void *context);
    void *context;
    unsigned owner;
    struct Job *next;
} Job;

typedef struct {
    int threads;
    int queue_limit;
    // If not 0, one owner's jobs get no more threads than this, nor over an eighth of the queue.
    int owner_threads;
    int niceness; // added to the process's own
} WorkersShape;

MUST_USE Workers *workers_create(WorkersShape shape, Error *error);

// Fails with ERROR_BUSY when the queue is full.
MUST_USE bool workers_submit(Workers *workers, Job *job, Error *error);

// Runs the jobs still queued, then ends the threads. Accepts NULL.
void workers_destroy(Workers *workers);
