#include "tests/support/http.h"

#include <criterion/criterion.h>
#include <unistd.h>

#define INSTANCE "'instance': {'n_nodes': 20, 'seed': 1}"

static TestServer server;

static void set_up(void) {
    server_start(&server, (const char *[]){"--max-episodes", "6000", NULL});
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(episodes, .init = set_up, .fini = tear_down);

static const Reply *try_open(const char *fields) {
    return http_post(&server, NULL, "/v1/episodes", "{%s}", fields);
}

static const char *open_path(const char *fields) {
    return text_of("/v1/episodes/%s", reply_string(expect_status(try_open(fields), 201), "id"));
}

static const Reply *step(const char *path, const char *fields) {
    return http_post(&server, NULL, text_of("%s/step", path), "{%s}", fields);
}

static const Reply *reset(const char *path, const char *fields) {
    return http_post(&server, NULL, text_of("%s/reset", path), "{%s}", fields);
}

static double scored_time(const char *noise, const char *tour, int skip) {
    const Reply *reply = http_post(&server, NULL, "/v1/check_solution",
                                   "{" INSTANCE ", %s, 'tour': %s, 'skip': %d}", noise, tour, skip);
    return reply_number(reply, "tour_time");
}

Test(episodes, a_refused_step_changes_nothing_in_any_episode) {
    static const struct {
        const char *fields;
        int status;
        const char *detail;
    } cases[] = {
        {"'nodes': [5, 6, 4]", 422, "episode 2 (nodes[2]): node 4 is repeated"},
        {"'nodes': [5, 21, 6]", 422, "episode 1 (nodes[1]): unknown node 21"},
        {"'nodes': [5, -1, 6]", 422, "unknown node -1"},
        {"'nodes': [5, 6]", 422, "has 3 episodes"},
        {"'nodes': []", 422, "has 3 episodes"},
        {"'node': 5", 422, "has 3 episodes"},
        {"'nodes': [5, 6, 99999999999]", 422, "nodes[2]"},
        {"'nodes': [5, 6, true]", 400, "nodes[2]: expected a whole number"},
        {"'nodes': [5, 6, 07]", 400, "broken JSON"},
        {"'nodes': [5, 6, 7,]", 400, "broken JSON"},
        {"'nodes': [5, 6, 7]}", 400, "broken JSON"},
        {"'nodes': [5, 6, 7], 'nodes': [5, 6, 7]", 400, "duplicate"},
        {"'nodes': [5, 6, 7], 'node': 5", 400, "either"},
        {"'nodes': [5, 6, 7], 'sequence': 1", 400, "unknown field \"sequence\""},
        {"'nodes': [5, 6, 7], 'fields': ['time']", 422, "fields[0]"},
        {"", 400, "either"},
    };
    const char *path = open_path(INSTANCE ", 'count': 3, 'seed': 1");
    const char *twin = open_path(INSTANCE ", 'count': 3, 'seed': 1");
    step(path, "'nodes': [2, 3, 4]");
    step(twin, "'nodes': [2, 3, 4]");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(step(path, cases[i].fields), cases[i].status, cases[i].detail);
    }
    cr_assert_str_eq(step(path, "'nodes':[1,1,1]")->body.data,
                     step(twin, "'nodes': [1.0, 1, 1]")->body.data);
}

Test(episodes, each_episode_and_each_reset_is_a_pcg_sample_of_its_own) {
    const char *path = open_path(INSTANCE ", 'count': 3, 'seed': 0");
    for (int round = 0; round < 2; round++) {
        step(path, "'nodes': [9, 9, 9]");
        const Reply *home = step(path, "'nodes': [1, 1, 1]");
        for (int i = 0; i < 3; i++) {
            cr_assert_eq(reply_number(home, text_of("tour_time.%d", i)),
                         scored_time("'seed': 0", "[1, 9, 1]", 3 * round + i));
            cr_assert(reply_bool(home, text_of("done.%d", i)));
        }
        cr_assert_eq(reply_number(reset(path, ""), "tour_time.0"), 0);
    }
}

Test(episodes, a_0_leaves_an_episode_and_its_numpy_stream_as_they_are) {
    const char *path = open_path(INSTANCE ", 'count': 2, 'rng': 'numpy'");
    const Reply *first = step(path, "'nodes': [9, 0]");
    cr_assert_eq(reply_number(first, "tour_time.1"), 0);
    const Reply *second = step(path, "'nodes': [0, 9]");
    cr_assert_eq(reply_number(second, "step_time.0"), 0);
    cr_assert_eq(reply_number(second, "tour_time.1"), reply_number(first, "tour_time.0"));
    expect_refusal(step(open_path(INSTANCE), "'node': 0"), 422, "unknown node 0");
}

Test(episodes, a_replay_gives_each_episode_the_noise_of_its_padded_tour) {
    const char *path =
        open_path(INSTANCE ", 'count': 3, 'rng': 'numpy', 'seed': 8, 'replay': true");
    step(path, "'nodes': [9, 9, 9]");
    const Reply *home = step(path, "'nodes': [1, 1, 1]");
    for (int i = 0; i < 3; i++) { // 20 draws a padded tour are ten runs of two legs
        cr_assert_eq(reply_number(home, text_of("tour_time.%d", i)),
                     scored_time("'rng': 'numpy', 'seed': 8", "[1, 9, 1]", 10 * i));
    }
}

Test(episodes, a_batch_of_several_instances_is_laid_out_instance_by_instance) {
    const char *path = open_path(
        "'instances': [{'n_nodes': 5, 'seed': 1}, {'n_nodes': 9, 'seed': 1}], 'count': 2");
    expect_refusal(step(path, "'nodes': [2, 9, 9, 9]"), 422, "episode 1");
    const Reply *reply = step(path, "'nodes': [2, 5, 9, 9], 'fields': ['done', 'tour_time']");
    cr_assert_eq(json_object_size(reply->json), 2);
    const Reply *state = http_get(&server, NULL, path);
    cr_assert_eq(reply_number(state, "size"), 4);
    cr_assert_eq(reply_number(state, "tour.3.1"), 9);
    cr_assert_eq(reply_number(state, "node.1"), 5);
}

Test(episodes, a_repeated_seq_gets_the_same_reply_and_has_no_effect) {
    const char *path = open_path(INSTANCE);
    const Reply *first = expect_status(step(path, "'node': 9, 'seq': 0"), 200);
    const Reply *second = expect_status(step(path, "'node': 4, 'seq': 1"), 200);
    cr_assert_str_eq(step(path, "'seq': 1, 'node': 4")->body.data, second->body.data);
    cr_assert_str_eq(step(path, "'node': 9, 'seq': 0")->body.data, first->body.data);
    expect_refusal(step(path, "'node': 5, 'seq': 1"), 409, "different step");
    cr_assert_eq(reply_length(http_get(&server, NULL, path), "tour"), 3);

    reset(path, "'seq': 1");
    cr_assert_eq(reply_number(reset(path, "'seq': 1"), "resets"), 1);
    expect_status(step(path, "'node': 5, 'seq': 0"), 200);
}

Test(episodes, a_large_batch_remembers_only_its_last_reply) {
    const char *path = open_path(INSTANCE ", 'count': 5000");
    const char *requests[2];
    for (int seq = 0; seq < 2; seq++) {
        Buffer nodes = {0};
        for (int i = 0; i < 5000; i++) {
            buffer_printf(&nodes, "%s%d", i ? "," : "", 2 + seq);
        }
        requests[seq] = text_of("'nodes': [%s], 'seq': %d", nodes.data, seq);
        buffer_free(&nodes);
        cr_assert_eq(reply_length(step(path, requests[seq]), "done"), 5000);
    }
    expect_status(step(path, requests[1]), 200);
    expect_refusal(step(path, requests[0]), 409, "behind");
}

Test(episodes, a_stream_carries_over_to_a_new_episode) {
    const char *path = open_path(INSTANCE ", 'rng': 'numpy'");
    step(path, "'node': 1");
    const char *stream =
        reply_string(http_get(&server, NULL, text_of("%s?stream=true", path)), "stream");
    const char *heir = open_path(text_of(INSTANCE ", 'rng': 'numpy', 'stream': '%s'", stream));
    reset(path, "");
    step(path, "'node': 9");
    step(heir, "'node': 9");
    cr_assert_str_eq(step(path, "'node': 1")->body.data, step(heir, "'node': 1")->body.data);
}

Test(episodes, limits_refuse_at_once_and_deleting_makes_room) {
    expect_refusal(try_open(INSTANCE ", 'count': 100001"), 413, "limit of 100000");
    expect_refusal(try_open(INSTANCE ", 'count': 6001"), 413, "6000 open episodes");
    const char *path = open_path(INSTANCE ", 'count': 6000");
    const Reply *full = expect_refusal(try_open(INSTANCE), 429, "6000 open episodes");
    cr_assert(strstr(full->headers.data, "Retry-After"));
    expect_status(http_call(&server, (Call){.method = "DELETE", .path = path}), 200);
    expect_refusal(http_get(&server, NULL, path), 404, "no episode");
    expect_status(try_open(INSTANCE), 201);
}

Test(idle_episodes, expire_and_free_their_slots) {
    server_start(&server, (const char *[]){"--max-episodes", "1", "--episode-idle", "1", NULL});
    const char *path = open_path(INSTANCE);
    for (int tries = 0; tries < 600 && try_open(INSTANCE)->status == 429; tries++) {
        usleep(100000);
    }
    expect_refusal(step(path, "'node': 2"), 404, "expire");
    server_stop(&server);
}
