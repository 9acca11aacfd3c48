// Limits for each client. The server believes X-Forwarded-For, so one test can be several clients.
#include "tests/support/http.h"
#include "tests/support/wire.h"

#include <criterion/criterion.h>
#include <unistd.h>

#define GREEDY "X-Forwarded-For: 127.0.0.2"
#define MODEST "X-Forwarded-For: 127.0.0.3"
#define INSTANCE "\"instance\": {\"n_nodes\": 20, \"seed\": 1}"

enum {
    MAX_TRIES = 2000,
};

static TestServer server;

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(fair_use, .fini = tear_down);

static void start_with(const char *limit) {
    server_start(&server, (const char *[]){"--limit-loopback", "--behind-proxy", limit, NULL});
}

static const Reply *send_as(const char *client, const char *token, const char *path,
                            const char *body) {
    return http_call(&server, (Call){body ? "POST" : "GET", path, token,
                                     body ? slice_of(body) : (Slice){0}, client});
}

static const Reply *send_until_refused(const char *client, const char *token, const char *path,
                                       const char *body) {
    const Reply *reply = send_as(client, token, path, body);
    for (int tries = 0; tries < MAX_TRIES && reply->status < 300; tries++) {
        reply = send_as(client, token, path, body);
    }
    cr_assert(strstr(reply->headers.data, "Retry-After"));
    return reply;
}

Test(fair_use, the_rate_is_limited_by_address_and_by_token) {
    start_with("--client-rate=1");
    expect_refusal(send_until_refused(GREEDY, NULL, "/v1/health", NULL), 429,
                   "address is past its limit of 1 requests");
    expect_status(send_as(MODEST, NULL, "/v1/health", NULL), 200);
    const Reply *reply = NULL;
    for (int i = 10; i < 250 && (!reply || reply->status == 200); i++) {
        reply = send_as(text_of("X-Forwarded-For: 127.0.0.%d", i), ORGANISER_TOKEN, "/v1/me", NULL);
    }
    expect_refusal(reply, 429, "this token");
}

Test(fair_use, this_machine_is_free_of_limits_by_default) {
    server_start(&server, (const char *[]){"--client-rate=1", NULL});
    for (int i = 0; i < 20; i++) {
        expect_status(http_get(&server, NULL, "/v1/health"), 200);
    }
}

Test(fair_use, a_client_past_its_scoring_work_can_still_submit) {
    start_with("--client-work=1");
    const char *token = http_team(&server, "greedy");
    const char *heavy = "{" INSTANCE ", \"tour\": [1, 9, 4, 1], \"samples\": 20000000}";
    expect_refusal(send_until_refused(GREEDY, token, "/v1/check_solution", heavy), 429,
                   "limit on work");
    expect_status(send_as(GREEDY, token, "/v1/competitions/ai4tsp-track1-test/submissions", "1 1"),
                  201);
    expect_status(send_as(MODEST, NULL, "/v1/check_solution", heavy), 200);
}

Test(fair_use, one_client_cannot_take_all_the_room_for_episodes) {
    start_with("--max-episodes=1000");
    const char *fifth = "{" INSTANCE ", \"count\": 200}";
    const char *id = reply_string(send_as(GREEDY, NULL, "/v1/episodes", fifth), "id");
    expect_refusal(send_as(GREEDY, NULL, "/v1/episodes", fifth), 429, "25% of the room");
    expect_status(send_as(MODEST, NULL, "/v1/episodes", fifth), 201);
    expect_status(http_call(&server, (Call){"DELETE", text_of("/v1/episodes/%s", id)}), 200);
    expect_status(send_as(GREEDY, NULL, "/v1/episodes", fifth), 201);
}

Test(fair_use, large_uploads_count_as_many_requests) {
    start_with("--client-connections=32");
    Wire upload = wire_connect(server.port);
    wire_send(&upload, slice_of("POST /v1/check_solution HTTP/1.1\r\n" GREEDY "\r\n"
                                "Expect: 100-continue\r\nContent-Length: 2000000\r\n\r\n"));
    wire_read_some(&upload);
    expect_refusal(send_as(GREEDY, NULL, "/v1/health", NULL), 429, "32 requests at once");
    expect_status(send_as(MODEST, NULL, "/v1/health", NULL), 200);
    wire_close(&upload);
}

static int health_on(Wire *wire) {
    wire_send(wire, slice_of("GET /v1/health HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    return wire_read_reply(wire);
}

Test(fair_use, connections_past_the_limit_are_closed_until_one_ends) {
    server_start(&server, (const char *[]){"--limit-loopback", "--client-connections=2", NULL});
    Wire wires[3];
    for (int i = 0; i < 3; i++) {
        wires[i] = wire_connect(server.port);
        cr_assert_eq(health_on(&wires[i]), i < 2 ? 200 : 0);
    }
    for (int i = 0; i < 3; i++) {
        wire_close(&wires[i]);
    }
    int status = 0;
    for (int tries = 0; tries < MAX_TRIES && status != 200; tries++) {
        usleep(10000);
        status = http_get(&server, NULL, "/v1/health")->status;
    }
    cr_assert_eq(status, 200);
}
