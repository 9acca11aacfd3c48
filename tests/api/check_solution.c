#include "sim/problem.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

#define INSTANCE "'instance': {'n_nodes': 20, 'seed': 1}"
#define TOUR "'tour': [1, 9, 4, 12, 17, 1]"

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(check_solution, .init = set_up, .fini = tear_down);

static const Reply *check(const char *fields) {
    return http_post(&server, NULL, "/v1/check_solution", "{%s}", fields);
}

Test(check_solution, bad_requests_name_the_cause_and_the_place) {
    static const struct {
        const char *fields;
        int status;
        const char *detail;
    } cases[] = {
        {INSTANCE ", 'tour': [1, 4, 4, 1]", 422, "tour: position 3: node 4 is repeated"},
        {INSTANCE ", 'tour': [1, 4, 1, 4]", 422, "position 4: node 4 is repeated"},
        {INSTANCE ", 'tour': [1, 21, 1]", 422, "position 2: unknown node 21"},
        {INSTANCE ", 'tour': [0, 3, 0]", 422, "0-based"},
        {INSTANCE ", 'tour': [2, 1]", 422, "must start at the depot"},
        {INSTANCE ", 'tour': [1, 2]", 422, "does not return to the depot"},
        {INSTANCE ", 'tour': [1]", 422, "does not return to the depot"},
        {INSTANCE ", 'tour': []", 422, "empty"},
        {INSTANCE ", 'tour': [1, 2.5, 1]", 400, "position 2: expected a whole number"},
        {INSTANCE ", 'tour': [1, '2', 1]", 400, "found a string"},
        {INSTANCE ", 'tour': 7", 400, "tour: expected an array"},
        {INSTANCE ", 'tours': [[1, 1], [1, 99, 1]]", 422, "tours[1]: position 2"},
        {INSTANCE ", 'routes': [[1, 2, 1], [1, 3, 1]]", 422, "one tour"},
        {INSTANCE, 400, "exactly one of"},
        {TOUR, 400, "\"instance\" is required"},
        {TOUR ", 'instance': 5", 400, "instance: expected an id"},
        {TOUR ", 'instance': 'nothing'", 404, "nothing"},
        {TOUR ", 'instance': {'n_nodes': 5001, 'seed': 1}", 422, "n_nodes: 5001"},
        {TOUR ", 'instance': {'n_nodes': 20, 'sed': 1}", 400, "unknown field \"sed\""},
        {INSTANCE "," TOUR ", 'sample': 5", 400, "unknown field \"sample\""},
        {INSTANCE "," TOUR ", 'samples': 0", 422, "samples: 0"},
        {INSTANCE "," TOUR ", 'samples': 1e12", 422, "samples"},
        {INSTANCE "," TOUR ", 'samples': 1e9, 'rng': 'numpy'", 413, "past the limit"},
        {INSTANCE "," TOUR ", 'skip': 1e9, 'rng': 'numpy'", 413, "past the limit"},
        {INSTANCE "," TOUR ", 'seed': -1", 422, "seed: -1"},
        {INSTANCE "," TOUR ", 'seed': 4294967296, 'rng': 'numpy'", 422, "seed"},
        {INSTANCE "," TOUR ", 'rng': 'dice'", 422, "pcg, numpy"},
        {INSTANCE "," TOUR ", 'exact': 1", 400, "exact: expected true or false"},
        {INSTANCE "," TOUR ", 'rng': 'numpy', 'stream': 'AAAA'", 422, "stream"},
        {INSTANCE "," TOUR "," TOUR, 400, "duplicate"},
        {INSTANCE ",\n'tour': [1,", 400, "line 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(check(cases[i].fields), cases[i].status, cases[i].detail);
    }
}

Test(check_solution, a_picked_seed_is_reported_and_reproduces_the_score) {
    const Reply *first = check(INSTANCE "," TOUR ", 'samples': 1000");
    const Reply *again = check(
        text_of(INSTANCE "," TOUR ", 'samples': 1000, 'seed': %.0f", reply_number(first, "seed")));
    cr_assert_str_eq(first->body.data, again->body.data);
    cr_assert_neq(reply_number(check(INSTANCE "," TOUR), "seed"), reply_number(first, "seed"));
}

Test(check_solution, seed_0_is_a_seed) {
    for (int i = 0; rng_names[i]; i++) {
        const char *fields = text_of(INSTANCE "," TOUR ", 'seed': 0, 'rng': '%s'", rng_names[i]);
        cr_assert_eq(reply_number(check(fields), "seed"), 0);
        cr_assert_str_eq(check(fields)->body.data, check(fields)->body.data);
    }
}

Test(check_solution, stderr_is_null_for_one_sample_and_0_for_the_expectation) {
    cr_assert(json_is_null(reply_find(check(INSTANCE "," TOUR), "stderr")));
    const Reply *exact = check(INSTANCE "," TOUR ", 'samples': 0, 'exact': true");
    cr_assert_eq(reply_number(exact, "stderr"), 0);
    cr_assert_eq(reply_number(exact, "score"), reply_number(exact, "expected"));
    cr_assert_eq(reply_length(exact, "nodes"), 5);
    cr_assert_eq(reply_number(exact, "nodes.1.node"), 4);
    cr_assert_null(reply_find(check(INSTANCE "," TOUR ", 'exact': true, 'brief': true"), "nodes"));
}

Test(check_solution, numpy_floats_are_whole_numbers) {
    cr_assert_str_eq(check(INSTANCE ", 'tour': [1.0, 9.0, 1.0], 'seed': 3.0")->body.data,
                     check(INSTANCE ", 'tour': [1, 9, 1], 'seed': 3")->body.data);
}

Test(check_solution, many_tours_score_as_if_sent_alone_on_every_lane) {
    for (int samples = 10; samples <= 1000000; samples *= 300) {
        const char *common = text_of(INSTANCE ", 'seed': 4, 'samples': %d", samples);
        const char *tour = "[1, 9, 4, 12, 17, 1]";
        const Reply *alone = check(text_of("%s, 'tour': %s", common, tour));
        const Reply *many = check(text_of("%s, 'tours': [[1, 1], [1, 2, 1], [1, 3, 1], [1, 4, 1], "
                                          "[1, 5, 1], [1, 6, 1], [1, 7, 1], %s]",
                                          common, tour));
        cr_assert(json_equal(reply_find(many, "results.7"), alone->json));
    }
}

Test(check_solution, a_stream_continues_where_the_last_call_left_it) {
    const char *stream = "true";
    for (int call = 0; call < 3; call++) {
        const Reply *continued =
            check(text_of(INSTANCE "," TOUR ", 'rng': 'numpy', 'stream': %s", stream));
        const Reply *skipped =
            check(text_of(INSTANCE "," TOUR ", 'rng': 'numpy', 'skip': %d", call));
        cr_assert_eq(reply_number(continued, "tour_time"), reply_number(skipped, "tour_time"));
        stream = text_of("'%s'", reply_string(continued, "stream"));
    }
}

Test(check_solution, an_inline_file_scores_as_the_generated_instance_does) {
    json_t *file = json_string(
        http_get(&server, NULL, "/v1/generate?n_nodes=20&seed=1&format=csv")->body.data);
    const char *quoted = keep(json_dumps(file, JSON_ENCODE_ANY));
    json_decref(file);
    cr_assert_str_eq(
        check(text_of("'instance': {'file': %s}," TOUR ", 'seed': 2", quoted))->body.data,
        check(INSTANCE "," TOUR ", 'seed': 2")->body.data);
}

Test(check_solution, a_tour_of_2000_nodes_is_scored) {
    Buffer tour = {0};
    for (int node = 1; node <= 2000; node++) {
        buffer_printf(&tour, "%d,", node);
    }
    const Reply *reply = check(text_of("'instance': {'n_nodes': 2000, 'seed': 1}, 'tour': [%s1], "
                                       "'samples': 2000, 'seed': 1, 'exact': true",
                                       tour.data));
    cr_assert_float_eq(reply_number(reply, "score"), reply_number(reply, "expected"),
                       5 * reply_number(reply, "stderr"));
    buffer_free(&tour);
}
