// A board of 1,000 teams and 100,000 submissions beside one of 100 teams and 1,000.
#include "base/stopwatch.h"
#include "db/standings.h"
#include "db/submissions.h"
#include "db/teams.h"
#include "sim/random/pcg32.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/quantile.h"
#include "tests/support/wire.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ROUNDS = 101,
};

// One real submission, on the sizes and with the samples of Track 2, for the rest to copy.
static void submit_model(TestServer *server) {
    expect_status(
        http_post(server, ORGANISER_TOKEN, "/v1/competitions",
                  "{'id': 'c', 'problem': 'opswtw', 'mode': 'tour', 'samples': 100, 'seed': 1}"),
        201);
    expect_status(http_post(server, ORGANISER_TOKEN, "/v1/competitions/c/generate",
                            "{'n_nodes': [20, 50, 100, 200], 'seed': 1}"),
                  201);
    const char *tour = "[1, 2, 3, 4, 1]";
    expect_status(
        http_post(
            server, http_team(server, "team 1"), "/v1/competitions/c/submissions",
            "{'instance0001': %s, 'instance0002': %s, 'instance0003': %s, 'instance0004': %s}",
            tour, tour, tour, tour),
        201);
}

// Straight into the database, because 100,000 commits would take minutes.
static bool copy_model(Session *session, int teams, int submissions, Error *error) {
    SubmissionRow model = {0};
    bool ok = db_begin_write(session, error) && db_submission(session, 1, &model, error);
    for (int i = 2; ok && i <= teams; i++) {
        const char *name = text_of("team %d", i);
        ok = db_add_team(session, &(TeamRow){.name = name, .folded_name = name}, name, error);
    }
    Pcg32 rng = pcg32_seeded(1, 1);
    const Spool file = {0};
    for (int i = 1; ok && i < submissions; i++) {
        model.team_id = 1 + i % teams;
        model.submitted_at++;
        model.score.score = model.score.covered_score = 10 * pcg32_uniform(&rng);
        ok = db_add_submission(session, &model, NULL, &file, error);
    }
    const StandingRules rules = {"c", .frozen_at = INSTANT_NEVER};
    return ok && db_refresh_standings(session, &rules, 0, error) && db_commit(session, error);
}

static void start_filled(TestServer *server, int teams, int submissions) {
    server_start(server, NULL);
    submit_model(server);
    server_signal(server, SIGTERM);
    Error error;
    Arena arena = {0};
    Session session = {.db = db_open(server->database, &error), .arena = &arena};
    if (!session.db || !copy_model(&session, teams, submissions, &error)) {
        give_up("%s", error.message);
    }
    arena_free(&arena);
    db_close(session.db);
    server_restart(server);
    if (reply_length(http_get(server, NULL, "/v1/competitions/c/leaderboard"), "entries") !=
        (size_t)teams) {
        give_up("the board lacks some teams");
    }
}

// After a commit, as in a running competition: that empties the database's page caches.
static double time_request(const TestServer *server, Wire *wire) {
    const Call commit = {"PATCH", "/v1/teams/1", ORGANISER_TOKEN, slice_of("{}"), NULL};
    expect_status(http_call(server, commit), 200);
    double start = stopwatch_now();
    wire_send(wire,
              slice_of("GET /v1/competitions/c/leaderboard HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    if (wire_read_reply(wire) != 200) {
        give_up("the leaderboard failed");
    }
    return stopwatch_now() - start;
}

int main(void) {
    TestServer small;
    TestServer large;
    start_filled(&small, 100, 1000);
    start_filled(&large, 1000, 100000);
    Wire wires[] = {wire_connect(small.port), wire_connect(large.port)};
    double seconds[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < 2; i++) {
            seconds[i][round] = time_request(i ? &large : &small, &wires[i]);
        }
    }
    wire_close(&wires[0]);
    wire_close(&wires[1]);
    server_stop(&small);
    server_stop(&large);
    double baseline = quantile(seconds[0], ROUNDS, 0.5);
    double measured = quantile(seconds[1], ROUNDS, 0.5);
    printf("100 teams, 1,000 submissions      %6.2f ms  baseline\n", 1e3 * baseline);
    printf("1,000 teams, 100,000 submissions  %6.2f ms  %.1f times it (target: at most 10)\n",
           1e3 * measured, measured / baseline);
    return 0;
}
