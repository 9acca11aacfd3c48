#include "tests/support/bystander.h"

#include "base/stopwatch.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/quantile.h"
#include "tests/support/wire.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    PAUSE_MICROSECONDS = 2000,
};

struct Bystander {
    Wire wire;
    Buffer requests[2]; // a step and a reset
    Buffer waits;       // double
    pthread_t thread;
    atomic_bool stop;
};

static void *keep_stepping(void *argument) {
    Bystander *bystander = argument;
    int next = 0;
    do {
        double start = stopwatch_now();
        if (!wire_send(&bystander->wire, buffer_slice(&bystander->requests[next])) ||
            wire_read_reply(&bystander->wire) != 200) {
            give_up("a step failed");
        }
        double wait = stopwatch_now() - start;
        buffer_append(&bystander->waits, &wait, sizeof wait);
        next = !next;
        usleep(PAUSE_MICROSECONDS);
    } while (!bystander->stop);
    return NULL;
}

Bystander *bystander_start(const TestServer *server) {
    Bystander *bystander = keep(calloc(1, sizeof *bystander));
    const Reply *opened =
        http_post(server, NULL, "/v1/episodes", "{'instance': {'n_nodes': 20, 'seed': 1}}");
    const char *path = text_of("/v1/episodes/%s", reply_string(opened, "id"));
    wire_format_post(&bystander->requests[0], text_of("%s/step", path), slice_of("{\"node\": 2}"));
    wire_format_post(&bystander->requests[1], text_of("%s/reset", path), slice_of("{}"));
    bystander->wire = wire_connect(server->port);
    pthread_create(&bystander->thread, NULL, keep_stepping, bystander);
    return bystander;
}

double bystander_stop(Bystander *bystander) {
    bystander->stop = true;
    pthread_join(bystander->thread, NULL);
    double p99 =
        quantile((double *)bystander->waits.data, bystander->waits.size / sizeof(double), 0.99);
    wire_close(&bystander->wire);
    buffer_free(&bystander->requests[0]);
    buffer_free(&bystander->requests[1]);
    buffer_free(&bystander->waits);
    return p99;
}
