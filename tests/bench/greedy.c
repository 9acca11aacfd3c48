// A step's delay beside a client that asks for the largest allowed scoring without pause.
#include "tests/support/bystander.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum {
    SECONDS = 10,
    CONNECTIONS = 2, // so that one request always waits for the other's cores
};

static atomic_bool stop;
static atomic_int scored;

// With six legs, the limits on samples and on work are both reached.
static void *score_without_pause(void *server) {
    while (!stop) {
        expect_status(http_post(server, NULL, "/v1/check_solution",
                                "{'instance': {'n_nodes': 20, 'seed': 1}, 'samples': 999999000,"
                                " 'tour': [1, 9, 4, 12, 17, 3, 1]}"),
                      200);
        scored++;
    }
    return NULL;
}

static double p99_of_steps(const TestServer *server) {
    Bystander *bystander = bystander_start(server);
    sleep(SECONDS);
    return 1e3 * bystander_stop(bystander);
}

int main(void) {
    TestServer server;
    server_start(&server, NULL);
    double alone = p99_of_steps(&server);
    pthread_t greedy[CONNECTIONS];
    for (int i = 0; i < CONNECTIONS; i++) {
        pthread_create(&greedy[i], NULL, score_without_pause, &server);
    }
    double cpu = server_cpu(&server);
    double beside = p99_of_steps(&server);
    double cores = (server_cpu(&server) - cpu) / SECONDS;
    stop = true;
    for (int i = 0; i < CONNECTIONS; i++) {
        pthread_join(greedy[i], NULL);
    }
    server_stop(&server);
    printf("a step's p99, unloaded            %.3f ms  baseline\n", alone);
    printf("beside the largest scoring        %.3f ms  %.1f times it (target: at most 10)\n",
           beside, beside / alone);
    printf("the scoring: %d requests, on %.1f cores\n", (int)scored, cores);
    return 0;
}
