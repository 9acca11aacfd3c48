// A mixed load from 1,000 connections, for ten minutes or for the seconds given as the argument.
// Each connection plays a script, one request a second. It fails on any reply but a 2xx.
#include "base/stopwatch.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/wire.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>

#define BOARD "/v1/competitions/ai4tsp-track1-test"

enum {
    CONNECTIONS = 1000,
    TEAMS = 100,
    ID_SIZE = 80,
    REPORTS = 10,
    EVENTS = 64,
};

typedef struct {
    Wire wire;
    const char *token;
    int turn;
    bool waiting;
    char attempt[ID_SIZE];
    char batch[ID_SIZE];
} Player;

static Player players[CONNECTIONS];

// `line` is the method and the path, where %s stands for `id`.
PRINTF_LIKE(4)
static void send_request(Player *player, const char *line, const char *id, const char *body, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, body);
    int size = vsnprintf(text, sizeof text, body, arguments);
    va_end(arguments);
    const char *hole = strchrnul(line, '%');
    Buffer request = {0};
    buffer_printf(&request,
                  "%.*s%s%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                  "%s\r\nContent-Length: %d\r\n\r\n%s",
                  (int)(hole - line), line, id, *hole ? hole + 2 : "", player->token, size, text);
    player->waiting = wire_send(&player->wire, buffer_slice(&request));
    buffer_free(&request);
    if (!player->waiting) {
        give_up("the server closed a connection");
    }
}

// Every other batch is abandoned, and left to expire.
static void train(Player *player, int turn) {
    int step = turn % 10;
    if (step == 0) {
        send_request(player, "POST /v1/episodes", "",
                     "{\"instance\": {\"n_nodes\": 50, \"seed\": %d}, \"count\": 4}", turn % 1000);
    } else if (step < 9 || turn % 20 < 10) {
        send_request(player, "POST /v1/episodes/%s/step", player->batch,
                     "{\"nodes\": [%d, %d, %d, %d], \"seq\": %d}", step + 1, step + 11, step + 21,
                     step + 31, step);
    } else {
        send_request(player, "DELETE /v1/episodes/%s", player->batch, "%s", "");
    }
}

static void search(Player *player, int turn) {
    send_request(player, "POST /v1/check_solution", "",
                 "{\"instance\": \"ai4tsp-track1-test/instance0001\", \"tour\": [1, %d, %d, 1], "
                 "\"samples\": %d, \"exact\": %s}",
                 2 + turn % 30, 40 + turn % 20, turn % 100 ? 1000 : 5000000,
                 turn % 2 ? "true" : "false");
}

static void compete(Player *player, int turn) {
    if (turn % 5 == 0) {
        send_request(player, "POST " BOARD "/submissions", "", "1 %d 1", 2 + turn % 60);
    } else {
        send_request(player, turn % 5 == 1 ? "GET /v1/competitions" : "GET " BOARD "/leaderboard",
                     "", "%s", "");
    }
}

static void play_live(Player *player, int turn) {
    int step = turn % 10;
    if (step == 0) {
        send_request(player, "POST /v1/competitions/live/attempts", "", "{}");
    } else if (step == 1) {
        send_request(player, "POST /v1/episodes", "",
                     "{\"attempt\": \"%s\", \"instances\": [\"instance0001\"]}", player->attempt);
    } else if (step < 9) {
        send_request(player, "POST /v1/episodes/%s/step", player->batch, "{\"nodes\": [%d, %d]}",
                     step, step + 9);
    } else {
        send_request(player, "POST /v1/attempts/%s/finish", player->attempt, "{}");
    }
}

static void take_turn(int index) {
    static void (*const scripts[10])(Player *, int) = {train, train,  train,  train,   train,
                                                       train, search, search, compete, play_live};
    Player *player = &players[index];
    if (player->turn >= 0) {
        scripts[index % 10](player, player->turn + 10 * index);
    }
    player->turn++;
}

static void take_reply(Player *player) {
    Wire *wire = &player->wire;
    if (wire->status / 100 != 2) {
        give_up("status %d: %s", wire->status, wire->received.data);
    }
    bool is_attempt = strstr(wire->body.data, "\"expires_at\"") != NULL;
    if (wire->status == 201) {
        sscanf(wire->body.data, "{\"id\":\"%79[^\"]", is_attempt ? player->attempt : player->batch);
    }
    player->waiting = false;
}

static int connect_players(const TestServer *server) {
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
    expect_status(http_post(server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'live', 'problem': 'opswtw', 'mode': 'live', 'samples': 2}"),
                  201);
    expect_status(
        http_post(server, ORGANISER_TOKEN, "/v1/competitions/live/generate", "{'n_nodes': 20}"),
        201);
    int poller = epoll_create1(0);
    const char *token = NULL;
    for (int i = 0; i < CONNECTIONS; i++) {
        token = i % (CONNECTIONS / TEAMS) ? token : http_team(server, text_of("team %d", i));
        // Late starts spread the scripts' steps over the seconds.
        players[i] = (Player){wire_connect(server->port), token, .turn = -(i / 10 % 10)};
        epoll_ctl(poller, EPOLL_CTL_ADD, players[i].wire.socket,
                  &(struct epoll_event){EPOLLIN, {.ptr = &players[i]}});
    }
    return poller;
}

int main(int argc, char **argv) {
    double seconds = argc > 1 ? strtod(argv[1], NULL) : 600;
    TestServer server;
    server_start(&server, (const char *[]){"--episode-idle=30", NULL});
    int poller = connect_players(&server);
    double start = stopwatch_now();
    long replies = 0;
    for (long turns = 0, report = 1; report <= REPORTS;) {
        double elapsed = stopwatch_now() - start;
        for (; (double)turns < elapsed * CONNECTIONS; turns++) {
            if (!players[turns % CONNECTIONS].waiting) {
                take_turn((int)(turns % CONNECTIONS));
            }
        }
        struct epoll_event events[EVENTS];
        for (int i = 0, ready = epoll_wait(poller, events, EVENTS, 5); i < ready; i++) {
            Player *player = events[i].data.ptr;
            if (wire_read_some(&player->wire)) {
                take_reply(player);
                replies++;
            }
        }
        if (elapsed >= seconds * (double)report / REPORTS) {
            printf("%4.0f s  %7ld replies, all 2xx  %5.1f MB  %5.1f CPU-s\n", elapsed, replies,
                   (double)server_memory_kb(&server, "VmRSS") / 1024, server_cpu(&server));
            fflush(stdout);
            report++;
        }
    }
    server_stop(&server);
    return 0;
}
