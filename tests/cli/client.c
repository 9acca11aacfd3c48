// The client library, where a real server cannot be made to misbehave: against a scripted one.
#include "client/client.h"
#include "base/emit.h"
#include "client/step_reply.h"
#include "sim/random/pcg32.h"
#include "tests/support/http.h"

#include <arpa/inet.h>
#include <criterion/criterion.h>
#include <math.h>
#include <pthread.h>
#include <unistd.h>

#define REPLY(status, headers, body) \
    "HTTP/1.1 " status "\r\nConnection: close\r\n" headers "\r\n" body
#define WELCOME REPLY("200 OK", "", "{}")
#define HANG_UP ""

// Answers one connection with each reply in turn, and keeps the requests.
typedef struct {
    const char *const *replies;
    int listener;
    pthread_t thread;
    char requests[4][1024];
    int count;
    Client *client;
} Script;

static Error error;

static void *serve(void *context) {
    Script *script = context;
    for (; script->replies[script->count]; script->count++) {
        int connection = accept(script->listener, NULL, NULL);
        if (connection < 0) {
            break;
        }
        char *request = script->requests[script->count];
        for (ssize_t got = 1; got > 0 && !strstr(request, "<end>");) {
            size_t size = strlen(request);
            got = read(connection, request + size, sizeof script->requests[0] - 1 - size);
        }
        const char *reply = script->replies[script->count];
        send(connection, reply, strlen(reply), MSG_NOSIGNAL);
        close(connection);
    }
    return NULL;
}

static void script_start(Script *script, const char *const *replies) {
    *script = (Script){replies, .listener = socket(AF_INET, SOCK_STREAM, 0)};
    struct sockaddr_in address = {AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    cr_assert_eq(bind(script->listener, (struct sockaddr *)&address, size), 0);
    cr_assert_eq(listen(script->listener, 4), 0);
    getsockname(script->listener, (struct sockaddr *)&address, &size);
    pthread_create(&script->thread, NULL, serve, script);
    script->client = client_create(text_of("127.0.0.1:%d/", ntohs(address.sin_port)), "t", &error);
}

static void script_stop(Script *script) {
    shutdown(script->listener, SHUT_RDWR);
    pthread_join(script->thread, NULL);
    close(script->listener);
    client_destroy(script->client);
}

static bool post(const Script *script, Retry retry) {
    Spool file = {0};
    Buffer reply = {0};
    ClientRequest request = {"POST", "/v1/x", .upload = &file, .retry = retry};
    bool ok = spool_append(&file, "tour<end>", 9, &error) &&
              client_send(script->client, &request, &reply, &error);
    buffer_free(&reply);
    spool_free(&file);
    return ok;
}

Test(client, a_lost_reply_is_asked_for_again_with_the_same_key_and_body) {
    Script script;
    script_start(&script, (const char *[]){WELCOME, HANG_UP, WELCOME, NULL});
    cr_assert(post(&script, RETRY_WITH_KEY) && post(&script, RETRY_WITH_KEY), "%s", error.message);
    script_stop(&script);
    cr_assert(strstr(script.requests[1], "Idempotency-Key: "));
    cr_assert_str_eq(script.requests[2], script.requests[1]);
    cr_assert_str_neq(script.requests[0], script.requests[1]);
}

Test(client, a_request_that_must_not_repeat_is_sent_once) {
    Script script;
    script_start(&script, (const char *[]){WELCOME, HANG_UP, WELCOME, NULL});
    cr_assert(post(&script, RETRY_NEVER));
    cr_assert_not(post(&script, RETRY_NEVER));
    script_stop(&script);
    cr_assert_eq(error.kind, ERROR_UNAVAILABLE);
    cr_assert_eq(script.count, 2);
}

Test(client, a_long_wait_is_left_to_the_user) {
    Script script;
    script_start(&script, (const char *[]){REPLY("429 Too Many", "Retry-After: 3600\r\n",
                                                 "{\"detail\": \"quota\"}"),
                                           WELCOME, NULL});
    cr_assert_not(post(&script, RETRY_FREELY));
    script_stop(&script);
    cr_assert(error.kind == ERROR_BUSY && error.retry_after == 3600);
    cr_assert_str_eq(error.message, "quota");
}

Test(client, another_kind_of_server_is_named_as_such) {
    Script script;
    script_start(&script, (const char *[]){REPLY("404 Not Found", "", "<html>"), NULL});
    cr_assert_not(post(&script, RETRY_FREELY));
    script_stop(&script);
    cr_assert(strstr(error.message, "status 404, and not as tourneyd does"), "%s", error.message);
}

Test(client, step_replies_read_back_every_number_exactly) {
    Pcg32 rng = pcg32_seeded(1, 1);
    Buffer reply = {0};
    for (int round = 0; round < 5000; round++) {
        double time = round % 2 ? pcg32_below(&rng, 1000000) / 100.0
                                : pcg32_uniform(&rng) * pow(10, pcg32_below(&rng, 24) - 12);
        buffer_clear(&reply);
        buffer_append_text(&reply, "{\"done\":[false,true],\"tour_time\":[7");
        emit_number(&reply, NULL, time);
        buffer_append_text(&reply, "],\"reward\":[1,0.5],\"penalty\":[0,-66],"
                                   "\"feasible\":[true,false]}");
        Episode states[2] = {{.time = 3}, {.reward = 1, .feasible = true}};
        cr_assert(step_reply_read(reply.data, (int[]){0, 9}, 2, states, &error));
        cr_assert(states[0].time == 3 && states[0].reward == 0);
        cr_assert(states[1].time == time && states[1].reward == 1.5 && states[1].penalty == -66);
        cr_assert(states[1].at == 8 && states[1].done && !states[1].feasible);
    }
    Episode states[3] = {0};
    cr_assert_not(step_reply_read(reply.data, (int[]){1, 1, 1}, 3, states, &error));
    cr_assert_not(step_reply_read("{}", (int[]){1}, 1, states, &error));
    buffer_free(&reply);
}
