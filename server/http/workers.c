#include "server/http/workers.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

struct Workers {
    WorkersShape shape;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Job *first;
    Job *last;
    int queued;
    int idle;
    int started;
    bool closing;
    pthread_t threads[];
};

Workers *workers_create(WorkersShape shape, Error *error) {
    Workers *workers =
        allocate(1, sizeof *workers + (size_t)shape.threads * sizeof(pthread_t), error);
    if (workers) {
        workers->shape = shape;
        pthread_mutex_init(&workers->lock, NULL);
        pthread_cond_init(&workers->changed, NULL);
    }
    return workers;
}

// NULL once the queue is closed and empty.
static Job *next_job(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    workers->idle++;
    while (!workers->first && !workers->closing) {
        pthread_cond_wait(&workers->changed, &workers->lock);
    }
    workers->idle--;
    Job *job = workers->first;
    if (job) {
        workers->first = job->next;
        workers->queued--;
    }
    pthread_mutex_unlock(&workers->lock);
    return job;
}

static void *work(void *argument) {
    Workers *workers = argument;
    // On Linux a priority belongs to a thread, and passes to the threads that it starts.
    setpriority(PRIO_PROCESS, (id_t)gettid(),
                getpriority(PRIO_PROCESS, (id_t)getpid()) + workers->shape.niceness);
    for (Job *job = next_job(workers); job; job = next_job(workers)) {
        job->run(job->context);
    }
    return NULL;
}

bool workers_submit(Workers *workers, Job *job, Error *error) {
    pthread_mutex_lock(&workers->lock);
    if (workers->idle <= workers->queued && workers->started < workers->shape.threads &&
        pthread_create(&workers->threads[workers->started], NULL, work, workers) == 0) {
        workers->started++;
    }
    bool accepted = workers->started > 0 && workers->queued < workers->shape.queue_limit;
    if (accepted) {
        job->next = NULL;
        *(workers->first ? &workers->last->next : &workers->first) = job;
        workers->last = job;
        workers->queued++;
    }
    pthread_mutex_unlock(&workers->lock);
    pthread_cond_signal(&workers->changed);
    return accepted || fail(error, ERROR_BUSY, "the server has too much work of this kind queued");
}

void workers_destroy(Workers *workers) {
    if (!workers) {
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->started; i++) {
        pthread_join(workers->threads[i], NULL);
    }
    pthread_cond_destroy(&workers->changed);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}
