// Steps over HTTP, beside libmicrohttpd answering a constant. One thread makes the load, and each
// server has one thread for its sockets. Every reply is read whole; resets are made but not
// counted.
#include "base/emit.h"
#include "base/stopwatch.h"
#include "sim/random/pcg32.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/quantile.h"
#include "tests/support/wire.h"

#include <microhttpd.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

enum {
    CONNECTIONS = 32,
    NODES = 100,
    STEPS = 40, // of an episode, before its reset
    BATCH = 1000,
    ROUNDS = 41,
};

#define ROUND_SECONDS 0.15

// One connection's requests: STEPS steps and a reset, over and over.
typedef struct {
    Buffer requests[STEPS + 1];
    int next;
} Script;

static enum MHD_Result answer_constant(void *response, struct MHD_Connection *connection,
                                       const char *path, const char *method, const char *version,
                                       const char *data, size_t *size, void **state) {
    (void)path, (void)method, (void)version, (void)data;
    if (!*state || *size) {
        *state = response;
        *size = 0;
        return MHD_YES;
    }
    return MHD_queue_response(connection, 200, response);
}

static int start_constant_server(void) {
    static char text[] = "{\"tour_time\":108.71,\"step_time\":71.61,\"reward\":0.38,\"penalty\":0,"
                         "\"feasible\":true,\"violation\":0,\"done\":false}";
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(text), text, MHD_RESPMEM_PERSISTENT);
    MHD_add_response_header(response, "Content-Type", "application/json");
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct MHD_Daemon *daemon =
        MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD | MHD_USE_TURBO, 0, NULL, NULL,
                         answer_constant, response, MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_END);
    if (!daemon) {
        give_up("cannot start the constant server");
    }
    return MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
}

// Each episode visits nodes in a random order of its own.
static void write_script(Script *script, const TestServer *server, int size, Pcg32 *rng) {
    const Reply *opened =
        http_post(server, NULL, "/v1/episodes",
                  "{'instance': {'n_nodes': %d, 'seed': 1}, 'count': %d}", NODES, size);
    const char *id = reply_string(opened, "id");
    int(*orders)[NODES - 1] = keep(calloc((size_t)size, sizeof *orders));
    for (int episode = 0; episode < size; episode++) {
        for (int i = 0; i < NODES - 1; i++) {
            orders[episode][i] = i + 2;
        }
        pcg32_shuffle(rng, orders[episode], NODES - 1);
    }
    for (int step = 0; step < STEPS; step++) {
        int nodes[BATCH] = {0};
        for (int episode = 0; episode < size; episode++) {
            nodes[episode] = orders[episode][step];
        }
        Buffer body = {0};
        emit_object(&body, NULL);
        if (size == 1) {
            emit_int(&body, "node", nodes[0]);
        } else {
            emit_int_array(&body, "nodes", nodes, (size_t)size);
        }
        emit_object_end(&body);
        wire_format_post(&script->requests[step], text_of("/v1/episodes/%s/step", id),
                         buffer_slice(&body));
        buffer_free(&body);
    }
    wire_format_post(&script->requests[STEPS], text_of("/v1/episodes/%s/reset", id),
                     slice_of("{}"));
}

static void send_next(Wire *wire, Script *script) {
    wire_send(wire, buffer_slice(&script->requests[script->next]));
    script->next = (script->next + 1) % (STEPS + 1);
}

// Step requests a second.
static double run_round(int port, Script *scripts, int connections) {
    Wire wires[CONNECTIONS];
    int poller = epoll_create1(0);
    for (int i = 0; i < connections; i++) {
        wires[i] = wire_connect(port);
        epoll_ctl(poller, EPOLL_CTL_ADD, wires[i].socket,
                  &(struct epoll_event){EPOLLIN, {.u32 = i}});
    }
    double start = stopwatch_now();
    for (int i = 0; i < connections; i++) {
        send_next(&wires[i], &scripts[i]);
    }
    long steps = 0;
    for (int open = connections; open > 0;) {
        struct epoll_event events[CONNECTIONS];
        int ready = epoll_wait(poller, events, CONNECTIONS, -1);
        bool go_on = stopwatch_now() - start < ROUND_SECONDS;
        for (int e = 0; e < ready; e++) {
            uint32_t i = events[e].data.u32;
            if (!wire_read_some(&wires[i])) {
                continue;
            }
            if (wires[i].status != 200) {
                give_up("a step failed: %s", wires[i].received.data);
            }
            steps += scripts[i].next != 0;
            if (go_on) {
                send_next(&wires[i], &scripts[i]);
            } else {
                wire_close(&wires[i]);
                open--;
            }
        }
    }
    close(poller);
    return (double)steps / (stopwatch_now() - start);
}

static double median(double *values) {
    return quantile(values, ROUNDS, 0.5);
}

// A virtual machine's speed drifts within seconds, so each round meets its own baseline.
static double median_ratio(const double *rates, const double *baselines) {
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        ratios[round] = rates[round] / baselines[round];
    }
    return median(ratios);
}

int main(void) {
    TestServer server;
    server_start(&server, (const char *[]){"--threads", "1", NULL});
    long idle_kb = server_memory_kb(&server, "VmRSS");
    int constant_port = start_constant_server();

    static Script singles[CONNECTIONS];
    static Script copies[CONNECTIONS];
    static Script batch;
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int i = 0; i < CONNECTIONS; i++) {
        write_script(&singles[i], &server, 1, &rng);
        copies[i] = singles[i];
    }
    write_script(&batch, &server, BATCH, &rng);

    double constant[ROUNDS];
    double single[ROUNDS];
    double batched[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        constant[round] = run_round(constant_port, copies, CONNECTIONS) * (STEPS + 1) / STEPS;
        single[round] = run_round(server.port, singles, CONNECTIONS);
        batched[round] = run_round(server.port, &batch, 1) * BATCH;
    }
    server_stop(&server);
    double single_ratio = median_ratio(single, constant);
    double batched_ratio = median_ratio(batched, constant);
    double baseline = median(constant);
    printf("constant reply, %d connections   %9.0f a second  baseline\n", CONNECTIONS, baseline);
    printf(
        "single steps, %d connections     %9.0f a second  %.0f%% of it (target: at least 70%%)\n",
        CONNECTIONS, median(single), 100 * single_ratio);
    printf("batches of %d, one connection  %9.0f a second  %.0f times it (target: at least 60)\n",
           BATCH, median(batched), batched_ratio);
    printf("idle server                      %9.1f MB  (target: under 30)\n",
           (double)idle_kb / 1024);
    return 0;
}
