// A Track 2 file, from upload to stored score, beside Jansson merely parsing it. Meanwhile another
// client steps an episode.
#include "base/stopwatch.h"
#include "base/unpack.h"
#include "tests/support/bystander.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/quantile.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ROUNDS = 3,
};

static void measure(TestServer *server, const char *token, const char *label, Slice file,
                    double baseline) {
    server_signal(server, SIGTERM); // so that its peak memory is this file's alone
    server_restart(server);
    long idle_kb = server_memory_kb(server, "VmRSS");
    Bystander *bystander = bystander_start(server);
    double seconds[ROUNDS];
    double cpu[ROUNDS];
    double score = 0;
    for (int round = 0; round < ROUNDS; round++) {
        double start = stopwatch_now();
        double start_cpu = server_cpu(server);
        const Reply *reply =
            http_call(server, (Call){"POST", "/v1/competitions/c/submissions", token, file, NULL});
        seconds[round] = stopwatch_now() - start;
        cpu[round] = server_cpu(server) - start_cpu;
        score = reply_number(reply, "score");
    }
    double p99 = bystander_stop(bystander);
    double median = quantile(seconds, ROUNDS, 0.5);
    printf("%-9s %4.0f MB  %.2f s  %.2f of it  (server CPU %.2f s)  +%.0f MB  steps' p99 %.1f ms  "
           "score %.5f\n",
           label, (double)file.size / 1e6, median, median / baseline, quantile(cpu, ROUNDS, 0.5),
           (double)(server_memory_kb(server, "VmHWM") - idle_kb) / 1024, 1e3 * p99, score);
}

static Slice gunzip(const char *path) {
    Spool spool;
    Buffer plain = {0};
    Error error;
    const char *name = NULL;
    Unpacker *unpacker = spool_open_file(&spool, path, &error)
                             ? unpack_open(&spool, (UnpackLimits){1 << 30, 1}, &error)
                             : NULL;
    if (!unpacker || !unpack_next(unpacker, &name, &error) ||
        !unpack_read_all(unpacker, &plain, &error)) {
        give_up("%s", error.message);
    }
    unpack_close(unpacker);
    spool_free(&spool);
    return (Slice){keep(plain.data), plain.size};
}

int main(void) {
    const char *instances = optional_data("ai4tsp/track2-test-instances.zip");
    const char *submission = optional_data("ai4tsp/track2-test-submission.json.gz");
    if (!instances || !submission) {
        puts("skipped: the files of 2021 are not in TOURNEY_DATA");
        return 0;
    }
    TestServer server;
    server_start(&server, NULL);
    const char *token = http_team(&server, "team");
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'c', 'problem': 'opswtw', 'mode': 'replay', 'seed': 19120623}"),
                  201);
    expect_status(http_call(&server, (Call){"POST", "/v1/competitions/c/instances", ORGANISER_TOKEN,
                                            file_content(instances), NULL}),
                  201);

    Slice plain = gunzip(submission);
    double start = stopwatch_now();
    double start_cpu = stopwatch_cpu();
    json_t *tree = json_loadb(plain.data, plain.size, 0, NULL);
    double baseline = stopwatch_now() - start;
    printf("Jansson   %4.0f MB  %.2f s  baseline    (CPU %.2f s)\n", (double)plain.size / 1e6,
           baseline, stopwatch_cpu() - start_cpu);
    Slice indented = slice_of(keep(json_dumps(tree, JSON_INDENT(2))));
    json_decref(tree);

    measure(&server, token, "plain", plain, baseline);
    measure(&server, token, "indented", indented, baseline);
    measure(&server, token, "gzipped", file_content(submission), baseline);
    puts("targets: the plain file in at most 0.5 of the baseline; each in under 100 MB");
    server_stop(&server);
    return 0;
}
