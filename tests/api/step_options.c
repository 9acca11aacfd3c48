// Binary replies, and noise that the caller chooses.
#include "tests/support/http.h"

#include <criterion/criterion.h>
#include <endian.h>
#include <stdint.h>

#define INSTANCE "'instance': {'n_nodes': 5, 'seed': 1235}"

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(step_options, .init = set_up, .fini = tear_down);

static const char *open_steps(const char *token, const char *fields) {
    const Reply *reply = http_post(&server, token, "/v1/episodes", "{%s}", fields);
    return text_of("/v1/episodes/%s/step", reply_string(expect_status(reply, 201), "id"));
}

static const Reply *step_in_binary(const char *path, const char *body) {
    return http_call(
        &server, (Call){"POST", path, NULL, slice_of(body), "Accept: application/octet-stream"});
}

static double double_at(const char *bytes) {
    uint64_t bits = 0;
    memcpy(&bits, bytes, sizeof bits);
    bits = le64toh(bits);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

Test(step_options, a_binary_reply_holds_what_json_does) {
    enum {
        SIZE = 3
    };
    const char *opening = INSTANCE ", 'count': 3, 'seed': 7";
    const char *paths[] = {open_steps(NULL, opening), open_steps(NULL, opening)};
    const char *const steps[] = {"{\"nodes\": [4, 3, 0]}", "{\"nodes\": [5, 4, 1]}"};
    for (size_t step = 0; step < COUNT_OF(steps); step++) {
        const Reply *json = http_post(&server, NULL, paths[0], "%s", steps[step]);
        const Reply *binary = expect_status(step_in_binary(paths[1], steps[step]), 200);
        cr_assert(strstr(binary->headers.data, "application/octet-stream"));
        cr_assert_eq(binary->body.size, SIZE * (4 * sizeof(double) + 3));

        const char *at = binary->body.data;
        const char *const doubles[] = {"tour_time", "step_time", "reward", "penalty"};
        for (int i = 0; i < 4 * SIZE; i++, at += sizeof(double)) {
            cr_assert_eq(double_at(at),
                         reply_number(json, text_of("%s.%d", doubles[i / SIZE], i % SIZE)));
        }
        for (int i = 0; i < SIZE; i++) {
            cr_assert_eq(at[i], reply_bool(json, text_of("feasible.%d", i)));
            cr_assert_eq(at[SIZE + i], reply_number(json, text_of("violation.%d", i)));
            cr_assert_eq(at[2 * SIZE + i], reply_bool(json, text_of("done.%d", i)));
        }
    }
}

Test(step_options, a_binary_step_repeats_only_in_binary) {
    const char *path = open_steps(NULL, INSTANCE ", 'count': 2");
    const char *body = "{\"nodes\": [4, 1], \"seq\": 0, \"fields\": [\"done\"]}";
    for (int i = 0; i < 2; i++) {
        const Reply *reply = expect_status(step_in_binary(path, body), 200);
        cr_assert_eq(reply->body.size, 2);
        cr_assert_eq(memcmp(reply->body.data, "\0\1", 2), 0);
    }
    expect_refusal(http_post(&server, NULL, path, "%s", body), 409, "a different step");
}

Test(step_options, chosen_noise_sets_the_travel_time) {
    const char *path = open_steps(NULL, INSTANCE);
    const Reply *reply = http_post(&server, NULL, path, "{'node': 4, 'noise': 37, 'seq': 0}");
    cr_assert_eq(reply_number(reply, "tour_time"), 53 * 37 / 100.0);
    expect_status(http_post(&server, NULL, path, "{'node': 4, 'noise': 38, 'seq': 0}"), 409);
}

Test(step_options, chosen_noise_leaves_later_legs_their_own) {
    const char *opening = "'instance': {'file': 'CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME"
                          "\\n1,0,0,0,999,0,999\\n2,100,0,0,999,1,999\\n'}, 'seed': 3";
    const char *const first_steps[] = {"{'node': 2}", "{'node': 2, 'noise': 1}"};
    double return_times[2];
    for (int i = 0; i < 2; i++) {
        const char *path = open_steps(NULL, opening);
        expect_status(http_post(&server, NULL, path, "%s", first_steps[i]), 200);
        return_times[i] = reply_number(http_post(&server, NULL, path, "{'node': 1}"), "step_time");
    }
    cr_assert_eq(return_times[0], return_times[1]);
}

Test(step_options, chosen_noise_is_for_one_leg_and_within_range) {
    const char *path = open_steps(NULL, INSTANCE);
    expect_refusal(http_post(&server, NULL, path, "{'node': 4, 'noise': 0}"), 422, "noise");
    expect_refusal(http_post(&server, NULL, path, "{'node': 4, 'noise': 101}"), 422, "noise");
    expect_refusal(http_post(&server, NULL, path, "{'nodes': [4], 'noise': 5}"), 400, "noise");
}

Test(step_options, an_attempt_refuses_chosen_noise) {
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'lone', 'problem': 'opswtw', 'mode': 'live', 'samples': 1}"),
                  201);
    const Reply *added = http_post(&server, ORGANISER_TOKEN, "/v1/competitions/lone/generate",
                                   "{'n_nodes': 5, 'seed': 1}");
    const char *token = http_team(&server, "Team");
    const Reply *attempt = http_post(&server, token, "/v1/competitions/lone/attempts", "{}");
    const char *path = open_steps(token, text_of("'attempt': '%s', 'instances': ['%s']",
                                                 reply_string(attempt, "id"),
                                                 reply_string(added, "instances.0.name")));
    expect_refusal(http_post(&server, token, path, "{'node': 2, 'noise': 1}"), 422, "noise");
    expect_status(http_post(&server, token, path, "{'node': 2}"), 200);
}
