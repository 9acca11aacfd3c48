#include "server/http/workers.h"

#include <criterion/criterion.h>
#include <semaphore.h>
#include <stdatomic.h>

static sem_t gate;
static sem_t started;
static atomic_int greedy_runs;

static void wait_at_gate(void *context) {
    (void)context;
    greedy_runs++;
    sem_post(&started);
    sem_wait(&gate);
}

static void announce(void *context) {
    (void)context;
    sem_post(&started);
}

Test(workers, one_owner_gets_neither_every_thread_nor_the_whole_queue) {
    Error error;
    sem_init(&gate, 0, 0);
    sem_init(&started, 0, 0);
    Workers *workers =
        workers_create((WorkersShape){.threads = 3, .queue_limit = 16, .owner_threads = 2}, &error);
    Job greedy[5];
    for (int i = 0; i < 5; i++) {
        greedy[i] = (Job){.run = wait_at_gate, .owner = 1};
        cr_assert_eq(workers_submit(workers, &greedy[i], &error), i < 4);
        if (i < 2) {
            sem_wait(&started);
        }
    }
    cr_assert_eq(error.kind, ERROR_BUSY);
    Job modest = {.run = announce, .owner = 2};
    cr_assert(workers_submit(workers, &modest, &error));
    sem_wait(&started);
    cr_assert_eq(greedy_runs, 2);
    for (int i = 0; i < 4; i++) {
        sem_post(&gate);
    }
    workers_destroy(workers);
    cr_assert_eq(greedy_runs, 4);
}
