#include "server/http/workers.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    OWNER_SLOTS = 1024, // owners that fall into one slot count as one
    OWNER_QUEUE_SHARE = 8,
};

typedef struct {
    int queued;
    int running;
} Load;

struct Workers {
    WorkersShape shape;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Job *first;
    Job **end; // the NULL link that ends the queue
    int queued;
    int idle;
    int started;
    bool closing;
    Load owners[OWNER_SLOTS];
    pthread_t threads[];
};

Workers *workers_create(WorkersShape shape, Error *error) {
    Workers *workers =
        allocate(1, sizeof *workers + (size_t)shape.threads * sizeof(pthread_t), error);
    if (workers) {
        workers->shape = shape;
        workers->end = &workers->first;
        pthread_mutex_init(&workers->lock, NULL);
        pthread_cond_init(&workers->changed, NULL);
    }
    return workers;
}

static Load *load_of(Workers *workers, const Job *job) {
    return &workers->owners[job->owner % OWNER_SLOTS];
}

// Takes the oldest job of the owners that have the fewest running, or gives NULL.
static Job *take_job(Workers *workers) {
    int fewest = workers->shape.owner_threads;
    Job **chosen = fewest == 0 && workers->first ? &workers->first : NULL;
    for (Job **link = &workers->first; *link && fewest > 0; link = &(*link)->next) {
        if (load_of(workers, *link)->running < fewest) {
            fewest = load_of(workers, *link)->running;
            chosen = link;
        }
    }
    if (!chosen) {
        return NULL;
    }
    Job *job = *chosen;
    *chosen = job->next;
    workers->end = job->next ? workers->end : chosen;
    workers->queued--;
    return job;
}

static void *work(void *argument) {
    Workers *workers = argument;
    // On Linux a priority belongs to a thread, and passes to the threads that it starts.
    setpriority(PRIO_PROCESS, (id_t)gettid(),
                getpriority(PRIO_PROCESS, (id_t)getpid()) + workers->shape.niceness);
    pthread_mutex_lock(&workers->lock);
    for (Job *job = take_job(workers); job || !workers->closing; job = take_job(workers)) {
        if (!job) {
            workers->idle++;
            pthread_cond_wait(&workers->changed, &workers->lock);
            workers->idle--;
            continue;
        }
        Load *load = load_of(workers, job); // the job may be gone once it has run
        load->queued--;
        load->running++;
        pthread_mutex_unlock(&workers->lock);
        job->run(job->context);
        pthread_mutex_lock(&workers->lock);
        load->running--;
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

bool workers_submit(Workers *workers, Job *job, Error *error) {
    const WorkersShape *shape = &workers->shape;
    pthread_mutex_lock(&workers->lock);
    if (workers->idle <= workers->queued && workers->started < shape->threads &&
        pthread_create(&workers->threads[workers->started], NULL, work, workers) == 0) {
        workers->started++;
    }
    Load *load = load_of(workers, job);
    bool accepted =
        workers->started > 0 && workers->queued < shape->queue_limit &&
        (!shape->owner_threads || load->queued < shape->queue_limit / OWNER_QUEUE_SHARE);
    if (accepted) {
        job->next = NULL;
        *workers->end = job;
        workers->end = &job->next;
        workers->queued++;
        load->queued++;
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
