#include "contest.h"

#include "sim/referee/seal.h"

#include <signal.h>
#include <unistd.h>

#define LIVE "'mode': 'live', 'samples': 30"

enum {
    SAMPLES = 30,
};

ContestSuite(live);

static const Reply *try_open(const char *token, const char *attempt, const char *fields) {
    return http_post(&host, token, "/v1/episodes", "{'attempt': '%s', %s}", attempt, fields);
}

static const Reply *wait_until_finished(const char *attempt) {
    for (;; usleep(20000)) {
        const Reply *reply = get_ok(alice, text_of("/v1/attempts/%s", attempt));
        if (strcmp(reply_string(reply, "state"), "finished") == 0) {
            return get_ok(alice,
                          text_of("/v1/submissions/%.0f", reply_number(reply, "submission")));
        }
    }
}

Test(live, the_score_is_what_was_played_and_the_noise_is_the_secrets) {
    create("c", LIVE, "a b unopened");
    const char *attempt = start_attempt(alice, "c");
    const char *batch = open_live(alice, attempt, "'b', 'a'");
    expect_status(step_all(alice, batch, 2 * SAMPLES, 9), 422); // a refusal must not use up noise
    const Reply *first = step_all(alice, batch, 2 * SAMPLES, 4);
    step_all(alice, batch, 2 * SAMPLES, 2);
    const Reply *state = get_ok(alice, text_of("/v1/episodes/%s", batch));
    cr_assert(json_is_null(reply_find(state, "seed")));
    const Reply *entry = expect_status(finish(alice, attempt), 201);
    const char *secret = reply_string(edit("c", "'closes_at': 'now'"), "secret");
    double sum = 0;
    for (int i = 0; i < 2 * SAMPLES; i++) {
        NoiseKey key = noise_key_derive(secret, attempt, i < SAMPLES ? "b" : "a");
        cr_assert_eq(reply_number(first, text_of("tour_time.%d", i)),
                     sealed_noise(&key, i % SAMPLES, 0));
        sum += reply_number(state, text_of("reward.%d", i)) +
               reply_number(state, text_of("penalty.%d", i));
    }
    cr_assert_eq(reply_number(entry, "covered"), 2);
    cr_assert_float_eq(reply_number(entry, "score"), sum / (3 * SAMPLES), 1e-12);
    const Reply *shown = get_ok(NULL, text_of("%s/instances/b", path_of(entry)));
    cr_assert_eq(reply_number(shown, "episodes.5.tour_time.0"), reply_number(first, "tour_time.5"));
    cr_assert_eq(reply_number(shown, "episodes.5.tour.3"), 1);
}

Test(live, each_attempt_meets_noise_of_its_own) {
    create("c", LIVE ", 'seed': 1", "a");
    const Reply *steps[2];
    for (int i = 0; i < 2; i++) {
        steps[i] = step_all(alice, open_live(alice, start_attempt(alice, "c"), "'a'"), SAMPLES, 4);
    }
    cr_assert_not(json_equal(reply_find(steps[0], "tour_time"), reply_find(steps[1], "tour_time")));
}

Test(live, nothing_can_be_foreseen_redone_or_dropped) {
    create("c", LIVE, "a b");
    const char *attempt = start_attempt(alice, "c");
    expect_refusal(try_open(alice, attempt, "'instances': ['a'], 'seed': 1"), 400, "\"seed\"");
    expect_refusal(try_open(alice, attempt, "'instances': ['a'], 'rng': 'numpy'"), 400, "\"rng\"");
    expect_refusal(try_open(alice, attempt, "'instances': ['a'], 'count': 1"), 400, "\"count\"");
    expect_refusal(try_open(alice, attempt, "'instances': ['a', 'a']"), 422, "twice");
    const char *batch = open_live(alice, attempt, "'a'");
    expect_refusal(try_open(alice, attempt, "'instances': ['b', 'a']"), 409, "opens only once");
    const char *path = text_of("/v1/episodes/%s", batch);
    expect_refusal(send_json("POST", alice, text_of("%s/reset", path), ""), 409, "cannot be reset");
    expect_status(send_json("DELETE", alice, path, NULL), 409);
    expect_status(get(alice, text_of("%s?stream=true", path)), 422);
    expect_refusal(submit(alice, "c", "1 1"), 409, "entered by an attempt");
    expect_status(send_file(alice, "c/submissions?dry_run=true", slice_of("1 1")), 409);
    open_live(alice, attempt, "'b'");
}

Test(live, a_step_cannot_be_tried_twice_under_one_number) {
    create("c", "'mode': 'live', 'samples': 1", "a");
    const char *path =
        text_of("/v1/episodes/%s/step", open_live(alice, start_attempt(alice, "c"), "'a'"));
    const Reply *first =
        expect_status(send_json("POST", alice, path, "{'nodes': [4], 'seq': 1}"), 200);
    cr_assert(
        json_equal(send_json("POST", alice, path, "{'nodes': [4], 'seq': 1}")->json, first->json));
    expect_status(send_json("POST", alice, path, "{'nodes': [2], 'seq': 1}"), 409);
    expect_status(send_json("POST", bob, path, "{'nodes': [4], 'seq': 1}"), 403);
}

Test(live, retries_with_a_key_get_the_same_attempt_batch_and_submission) {
    create("c", LIVE ", 'daily_quota': 1", "a");
    Call start = {"POST", "/v1/competitions/c/attempts", alice, slice_of(""), "Idempotency-Key: k"};
    const char *attempt = reply_string(http_call(&host, start), "id");
    cr_assert_str_eq(reply_string(http_call(&host, start), "id"), attempt);
    expect_status(send_json("POST", alice, "c/attempts", ""), 429);
    const char *body = text_of("{\"attempt\": \"%s\", \"instances\": [\"a\"]}", attempt);
    Call opening = {"POST", "/v1/episodes", alice, slice_of(body), "Idempotency-Key: k2"};
    const char *batch = reply_string(http_call(&host, opening), "id");
    cr_assert_str_eq(reply_string(http_call(&host, opening), "id"), batch);
    const Reply *entry = expect_status(finish(alice, attempt), 201);
    cr_assert(json_equal(finish(alice, attempt)->json, entry->json));
    expect_status(step_all(alice, batch, SAMPLES, 2), 404);
    expect_refusal(http_call(&host, opening), 409, "finished");
    cr_assert_eq(reply_number(get_ok(alice, "c/quota"), "total_used"), 1);
}

Test(live, the_attempt_started_last_counts_in_whatever_order_they_finish) {
    create("c", LIVE, "a");
    const char *lucky = start_attempt(alice, "c");
    const char *later = start_attempt(alice, "c");
    step_all(alice, open_live(alice, lucky, "'a'"), SAMPLES, 3);
    expect_status(finish(alice, later), 201);
    cr_assert_eq(reply_number(finish(alice, lucky), "score"), 0.5);
    cr_assert_eq(reply_number(get_ok(NULL, "c/leaderboard"), "entries.0.score"), 0);
    edit("c", "'closes_at': 'now'");
    expect_verified("c", 2);
}

Test(live, an_abandoned_attempt_is_entered_when_it_expires) {
    create("c", LIVE ", 'attempt_seconds': 1", "a");
    cr_assert_eq(reply_number(wait_until_finished(start_attempt(alice, "c")), "score"), 0);
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice");
}

Test(live, the_close_ends_an_attempt_before_its_secret_is_any_use) {
    create("c", LIVE, "a");
    const char *attempt = start_attempt(alice, "c");
    const char *batch = open_live(alice, attempt, "'a'");
    step_all(alice, batch, SAMPLES, 2);
    const Reply *closed = edit("c", "'closes_at': 'now'");
    int status = step_all(alice, batch, SAMPLES, 3)->status;
    cr_assert(status == 409 || status == 404, "%d", status);
    cr_assert_eq(reply_number(wait_until_finished(attempt), "score"), 0.25);
    cr_assert_eq(strlen(reply_string(closed, "secret")), 64);
}

Test(live, a_crash_voids_the_attempt_and_refunds_it) {
    create("c", LIVE ", 'total_quota': 1", "a");
    const char *attempt = start_attempt(alice, "c");
    step_all(alice, open_live(alice, attempt, "'a'"), SAMPLES, 2);
    server_signal(&host, SIGKILL);
    server_restart(&host);
    cr_assert_str_eq(reply_string(get_ok(alice, "c/attempts"), "attempts.0.state"), "void");
    expect_refusal(finish(alice, attempt), 409, "void");
    expect_refusal(try_open(alice, attempt, "'instances': ['a']"), 409, "void");
    cr_assert_str_empty(ranking(NULL, "c"));
    start_attempt(alice, "c");
}

Test(live, a_rotated_token_takes_over_the_episodes) {
    create("c", LIVE, "a");
    const char *batch = open_live(alice, start_attempt(alice, "c"), "'a'");
    const char *token = reply_string(send_json("POST", ADMIN, "/v1/teams/1/token", ""), "token");
    expect_status(step_all(alice, batch, SAMPLES, 2), 401);
    expect_status(step_all(token, batch, SAMPLES, 2), 200);
}

Test(live, abandoned_attempts_cannot_take_all_the_room) {
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    static const char *const flags[] = {"--max-episodes", "200", NULL};
    host.flags = flags;
    server_restart(&host);
    create("c", LIVE, "a b");
    const char *abandoned = start_attempt(alice, "c");
    open_live(alice, abandoned, "'a'");
    open_live(alice, abandoned, "'b'");
    const char *next = start_attempt(alice, "c");
    expect_refusal(try_open(alice, next, "'instances': ['a']"), 409, "hold 60 episodes");
    open_live(bob, start_attempt(bob, "c"), "'a'");
    expect_status(finish(alice, abandoned), 201);
    open_live(alice, next, "'a'");
}
