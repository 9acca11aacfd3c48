// The usual size beside ten times that, and requests past each limit. Every server here has 1 GB of
// address space.
#include "base/stopwatch.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#define SMALL "'instance': {'n_nodes': 20, 'seed': 1}"

enum {
    REPEATS = 20,
};

typedef struct {
    double cpu;
    double megabytes;
} Cost;

typedef struct {
    TestServer server;
    const char *token;
    Cost start;
} Trial;

static void start_capped(TestServer *server) {
    server_start(server, NULL);
    if (prlimit(server->pid, RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30}, NULL) != 0) {
        give_up("cannot cap the server's memory");
    }
}

static void start_measuring(Trial *trial) {
    trial->start = (Cost){server_cpu(&trial->server),
                          (double)server_memory_kb(&trial->server, "VmRSS") / 1024};
}

static const char *list_of(int count, const char *item) {
    Buffer list = {0};
    for (int i = 0; i < count; i++) {
        buffer_append_text(&list, i ? "," : "");
        item ? buffer_append_text(&list, item) : buffer_printf(&list, "%d", i + 1);
    }
    return keep(list.data);
}

static const Reply *check_full_tour(const Trial *trial, int n_nodes, const char *fields) {
    return expect_status(http_post(&trial->server, NULL, "/v1/check_solution",
                                   "{'instance': {'n_nodes': %d, 'seed': 1}, 'tour': [%s,1], %s}",
                                   n_nodes, list_of(n_nodes, NULL), fields),
                         200);
}

static void sample_a_full_tour(Trial *trial, int factor) {
    check_full_tour(trial, 200 * factor, "'samples': 1");
    start_measuring(trial);
    check_full_tour(trial, 200 * factor, "'samples': 500000");
}

static void expect_a_full_tour(Trial *trial, int factor) {
    check_full_tour(trial, 200 * factor, "'samples': 1");
    start_measuring(trial);
    check_full_tour(trial, 200 * factor, "'exact': true");
}

static void generate(Trial *trial, int factor) {
    start_measuring(trial);
    for (int seed = 0; seed < REPEATS; seed++) {
        expect_status(http_get(&trial->server, NULL,
                               text_of("/v1/generate?n_nodes=%d&seed=%d", 200 * factor, seed)),
                      200);
    }
}

static void store_instances(Trial *trial, int factor) {
    expect_status(http_post(&trial->server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'c', 'problem': 'opswtw', 'mode': 'replay', 'seed': 1}"),
                  201);
    start_measuring(trial);
    expect_status(http_post(&trial->server, ORGANISER_TOKEN, "/v1/competitions/c/generate",
                            "{'n_nodes': 50, 'count': %d, 'seed': 1}", 1000 * factor),
                  201);
}

static void submit_tours(Trial *trial, int factor) {
    store_instances(trial, factor);
    const char *tour = list_of(50, NULL);
    Buffer file = {0};
    for (int instance = 1; instance <= 1000 * factor; instance++) {
        buffer_printf(&file, "%s\"instance%04d\": {\"tours\": ", instance > 1 ? "}},\n" : "{",
                      instance);
        for (int k = 1; k <= 100; k++) {
            buffer_printf(&file, "%s\"tour%03d\": [%s,1]", k > 1 ? "," : "{", k, tour);
        }
    }
    buffer_append_text(&file, "}}}");
    start_measuring(trial);
    expect_status(http_call(&trial->server, (Call){"POST", "/v1/competitions/c/submissions",
                                                   trial->token, buffer_slice(&file), NULL}),
                  201);
    buffer_free(&file);
}

static void compare(const char *title, void (*work)(Trial *, int), int work_ratio) {
    Cost costs[2];
    for (int large = 0; large < 2; large++) {
        Trial trial;
        start_capped(&trial.server);
        trial.token = http_team(&trial.server, "team");
        work(&trial, large ? 10 : 1);
        costs[large] =
            (Cost){server_cpu(&trial.server) - trial.start.cpu,
                   (double)server_memory_kb(&trial.server, "VmHWM") / 1024 - trial.start.megabytes};
        server_stop(&trial.server);
    }
    printf("%-38s %3d times the work: %6.3f to %6.3f CPU-s (%4.1f times), +%.0f to +%.0f MB\n",
           title, work_ratio, costs[0].cpu, costs[1].cpu, costs[1].cpu / costs[0].cpu,
           costs[0].megabytes, costs[1].megabytes);
}

static void refuse_each_excess(void) {
    const char *const requests[][3] = {
        {"nodes", "/v1/check_solution",
         "{'instance': {'n_nodes': 5001, 'seed': 1}, 'tour': [1, 1]}"},
        {"samples", "/v1/check_solution", "{" SMALL ", 'tour': [1, 1], 'samples': 1000000001}"},
        {"work", "/v1/check_solution",
         "{" SMALL ", 'tour': [1, 2, 3, 4, 5, 6, 7, 1], 'samples': 1e9}"},
        {"tours", "/v1/check_solution",
         text_of("{" SMALL ", 'tours': [%s]}", list_of(10001, "[1,1]"))},
        {"JSON values", "/v1/check_solution",
         text_of("{" SMALL ", 'tour': [%s]}", list_of(5000000, "1"))},
        {"JSON body", "/v1/check_solution", text_of("%*s", 17 << 20, "")},
        {"batch size", "/v1/episodes", "{" SMALL ", 'count': 100001}"},
        {"batch instances", "/v1/episodes", text_of("{'instances': [%s]}", list_of(10001, "'a'"))},
        {"episode memory", "/v1/episodes",
         "{'instance': {'n_nodes': 5000, 'seed': 1}, 'count': 100000}"},
        {"file body", "/v1/instances", text_of("%*s", 257 << 20, "")},
    };
    TestServer server;
    start_capped(&server);
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        double start = server_cpu(&server);
        const Reply *reply =
            http_post(&server, ORGANISER_TOKEN, requests[i][1], "%s", requests[i][2]);
        if (reply->status != 413 && reply->status != 422) {
            give_up("past the limit on %s: %d %s", requests[i][0], reply->status, reply->body.data);
        }
        printf("past the limit on %-16s %d in %5.1f CPU-ms\n", requests[i][0], reply->status,
               1e3 * (server_cpu(&server) - start));
    }
    printf("the server's peak memory: %.0f MB\n",
           (double)server_memory_kb(&server, "VmHWM") / 1024);
    server_stop(&server);
}

int main(void) {
    compare("sampling a tour of 200, 2,000 nodes", sample_a_full_tour, 10);
    compare("its exact expectation", expect_a_full_tour, 10);
    compare("generating them (pairs of nodes)", generate, 100);
    compare("storing 1,000, 10,000 instances", store_instances, 10);
    compare("scoring 100,000, 1,000,000 tours", submit_tours, 10);
    refuse_each_excess();
    return 0;
}
