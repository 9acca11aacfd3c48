// The server against outputs of the 2021 simulator.
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>
#include <math.h>

static TestServer server;
static json_t *vectors;

static void set_up(void) {
    server_start(&server, NULL);
    vectors = json_load_file(SOURCE_DIR "/tests/data/opswtw-vectors.json", 0, NULL);
}

static void tear_down(void) {
    json_decref(vectors);
    server_stop(&server);
}

TestSuite(vectors, .init = set_up, .fini = tear_down);

static json_t *cases(const char *kind) {
    json_t *list = json_object_get(vectors, kind);
    cr_assert_gt(json_array_size(list), 0);
    return list;
}

static const Reply *post_json(const char *path, const json_t *body) {
    return http_post(&server, NULL, path, "%s", (char *)keep(json_dumps(body, 0)));
}

static bool same_value(const json_t *a, const json_t *b) {
    return json_is_number(a) && json_is_number(b) ? json_number_value(a) == json_number_value(b)
                                                  : json_equal(a, b);
}

Test(vectors, generated_files_match_byte_for_byte) {
    const json_t *list = cases("generate");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_int_t n_nodes = 0;
        json_int_t seed = 0;
        const char *csv = NULL;
        json_unpack(json_array_get(list, i), "{sIsIss}", "n_nodes", &n_nodes, "seed", &seed, "csv",
                    &csv);
        const char *path = text_of("/v1/generate?n_nodes=%lld&seed=%lld&format=csv", n_nodes, seed);
        cr_assert_str_eq(http_get(&server, NULL, path)->body.data, csv);
    }
}

Test(vectors, numpy_scores_match_to_the_last_bit) {
    const json_t *list = cases("check_solution");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const Reply *reply = post_json("/v1/check_solution", json_object_get(item, "request"));
        const char *key = NULL;
        json_t *wanted = NULL;
        json_object_foreach (json_object_get(item, "reply"), key, wanted) {
            cr_assert(same_value(reply_find(reply, key), wanted), "case %zu: %s", i, key);
        }
    }
}

Test(vectors, exact_values_match_and_pcg_samples_lie_around_them) {
    const json_t *list = cases("check_solution");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *instance = NULL;
        json_t *tour = NULL;
        double expected = 0;
        double deviation = 0;
        json_unpack(json_array_get(list, i), "{s{soso}sFsF}", "request", "instance", &instance,
                    "tour", &tour, "expected", &expected, "deviation", &deviation);
        json_t *request = json_pack("{sOsOsisisb}", "instance", instance, "tour", tour, "seed",
                                    (int)i, "samples", 200000, "exact", true);
        const Reply *reply = post_json("/v1/check_solution", request);
        json_decref(request);
        double standard_error = deviation / sqrt(200000);
        cr_assert_float_eq(reply_number(reply, "expected"), expected, 1e-9, "case %zu", i);
        cr_assert_float_eq(reply_number(reply, "score"), expected, 5 * standard_error + 0.002);
        cr_assert_float_eq(reply_number(reply, "stderr"), standard_error,
                           standard_error / 4 + 0.001);
    }
}

static void replay_rows(const char *episode, const json_t *columns, const json_t *rows) {
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const Reply *reply = http_post(&server, NULL, text_of("%s/step", episode), "{'node': %lld}",
                                       json_integer_value(json_array_get(row, 0)));
        for (size_t column = 1; column < json_array_size(columns); column++) {
            const char *key = json_string_value(json_array_get(columns, column));
            cr_assert(same_value(reply_find(reply, key), json_array_get(row, column)), "%s of %s",
                      key, reply->body.data);
        }
    }
}

Test(vectors, steps_match_to_the_last_bit_through_resets) {
    const json_t *list = cases("step");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const Reply *opened = post_json("/v1/episodes", json_object_get(item, "request"));
        const char *episode = text_of("/v1/episodes/%s", reply_string(opened, "id"));
        const json_t *episodes = json_object_get(item, "episodes");
        for (size_t e = 0; e < json_array_size(episodes); e++) {
            replay_rows(episode, json_object_get(item, "columns"), json_array_get(episodes, e));
            expect_status(http_post(&server, NULL, text_of("%s/reset", episode), "{}"), 200);
        }
    }
}
