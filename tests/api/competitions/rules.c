// Creating and editing competitions.
#include "contest.h"

#include "base/digest.h"

#include <signal.h>

ContestSuite(rules);

Test(rules, each_mode_has_its_defaults) {
    const Reply *tour = create_empty("tour", "'mode': 'tour'");
    cr_assert(reply_bool(tour, "exact"));
    cr_assert_str_eq(reply_string(tour, "state"), "open");
    cr_assert_str_eq(reply_string(tour, "counts"), "best");
    cr_assert(json_is_null(reply_find(tour, "daily_quota")));
    const Reply *replay = create_empty("replay", "'mode': 'replay', 'seed': 0");
    cr_assert_eq(reply_number(replay, "samples"), 100);
    cr_assert_eq(reply_number(replay, "seed"), 0);
    cr_assert_str_eq(reply_string(replay, "rng"), "numpy");
    cr_assert_str_eq(reply_string(create_empty("live", "'mode': 'live'"), "counts"), "last");
}

Test(rules, bad_rules_name_the_field) {
    static const struct {
        const char *rules;
        int status;
        const char *detail;
    } cases[] = {
        {"'title': 'x'", 400, "\"mode\" is required"},
        {"'mode': 'tour', 'quota': 3", 400, "unknown field \"quota\""},
        {"'mode': 'race'", 422, "mode: \"race\" is not one of"},
        {"'mode': 'tour', 'samples': 0", 422, "samples"},
        {"'mode': 'live', 'exact': true", 422, "exact"},
        {"'mode': 'replay', 'seed': 4294967296", 422, "seed"},
        {"'mode': 'replay', 'skip': 1", 422, "skip"},
        {"'mode': 'tour', 'closes_at': '2030-01-01T12:00:00'", 422, "needs an offset"},
        {"'mode': 'tour', 'opens_at': '" FUTURE "', 'closes_at': '" PAST "'", 422,
         "after opens_at"},
        {"'mode': 'tour', 'references': [{'name': 'x'}]", 400, "references[0]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(create_empty("c", cases[i].rules), cases[i].status, cases[i].detail);
    }
    expect_refusal(create_empty("a/b", "'mode': 'tour'"), 422, "id:");
    expect_refusal(create_empty("practice-live", "'mode': 'tour'"), 409, "already");
    expect_refusal(send_json("POST", ADMIN, "/v1/competitions",
                             "{'id': 'c', 'problem': 'cop', 'mode': 'live'}"),
                   422, "no noise");
}

Test(rules, a_deadline_is_stored_in_utc_and_stays_put_through_edits) {
    create("c", "'mode': 'tour', 'closes_at': '2999-07-05T23:59:00+02:00'", "");
    for (int i = 0; i < 3; i++) {
        cr_assert_str_eq(reply_string(edit("c", "'title': 'Again'"), "closes_at"),
                         "2999-07-05T21:59:00Z");
    }
    cr_assert(json_is_null(reply_find(edit("c", "'closes_at': null"), "closes_at")));
}

Test(rules, entries_are_taken_only_between_the_dates) {
    create("c", "'mode': 'tour', 'opens_at': '" FUTURE "'", "a");
    expect_refusal(submit(alice, "c", "1 1"), 409, "opens at " FUTURE);
    edit("c", "'opens_at': 'now'");
    submit_ok(alice, "c", "1 1");
    cr_assert_str_eq(reply_string(edit("c", "'closes_at': 'now'"), "state"), "closed");
    expect_refusal(submit(alice, "c", "1 1"), 409, "closed at");
    edit("c", "'closes_at': '" FUTURE "'");
    submit_ok(alice, "c", "1 1");
}

Test(rules, a_secret_seed_is_committed_to_and_revealed_at_the_close) {
    create("c", "'mode': 'tour', 'samples': 500, 'seed': 987654321", "a");
    const char *commitment = reply_string(edit("c", "'title': 'Sealed'"), "commitment");
    const Reply *entry = submit_ok(alice, "c", "1 4 1");
    const char *const views[] = {"c",
                                 "/v1/competitions",
                                 "c/leaderboard",
                                 "c/instances",
                                 "/v1/audit",
                                 path_of(entry),
                                 text_of("%s/instances/a", path_of(entry))};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        cr_assert_null(strstr(get_ok(ADMIN, views[i])->body.data, "987654321"), "%s", views[i]);
    }
    edit("c", "'closes_at': 'now'");
    const Reply *closed = get_ok(NULL, "c");
    cr_assert_eq(reply_number(closed, "seed"), 987654321);
    cr_assert_str_eq(strchr(reply_string(closed, "secret"), ':'), ":987654321");
    Hex256 hash = digest_of(slice_of(reply_string(closed, "secret")));
    cr_assert_str_eq(hash.text, commitment);
    expect_refusal(send_json("PATCH", ADMIN, "c", "{'closes_at': null}"), 409, "cannot reopen");
}

Test(rules, scoring_and_instances_are_fixed_by_the_first_entry) {
    create("c", "'mode': 'tour'", "a");
    const char *first = reply_string(edit("c", "'samples': 10"), "commitment");
    cr_assert_str_neq(reply_string(edit("c", "'seed': 5"), "commitment"), first);
    expect_status(send_json("PATCH", ADMIN, "c", "{'mode': 'replay'}"), 422);
    submit_ok(alice, "c", "1 1");
    expect_refusal(send_json("PATCH", ADMIN, "c", "{'seed': 6}"), 409, "rescoring");
    expect_status(send_json("PATCH", ADMIN, "c", "{'exact': true}"), 409);
    expect_status(send_file(ADMIN, "c/instances?name=b", slice_of(PLAIN_INSTANCE)), 409);
    expect_status(send_json("POST", ADMIN, "c/generate", "{'n_nodes': 5}"), 409);
    expect_status(send_json("DELETE", ADMIN, "c/instances/a", NULL), 409);
    expect_status(send_json("DELETE", ADMIN, "c", NULL), 409);
    edit("c", "'daily_quota': 5, 'samples': 10");
}

Test(rules, the_2021_boards_score_as_the_generators_stream_does) {
    const char *tour = "[1, 9, 4, 12, 17, 30, 1]";
    const Reply *entry = submit_ok(alice, "ai4tsp-track1-test", tour);
    const char *const references[] = {"{'n_nodes': 65, 'seed': 6537855}",
                                      "'ai4tsp-track1-test/instance0001'"};
    for (size_t i = 0; i < COUNT_OF(references); i++) {
        const Reply *checked =
            http_post(&host, NULL, "/v1/check_solution",
                      "{'instance': %s, 'tour': %s, 'rng': 'numpy', 'samples': 10000, 'skip': 1}",
                      references[i], tour);
        cr_assert_eq(reply_number(entry, "score"), reply_number(checked, "score"));
        cr_assert_eq(reply_number(entry, "stderr"), reply_number(checked, "stderr"));
    }
    cr_assert_eq(reply_number(get_ok(NULL, "ai4tsp-track1-test"), "seed"), 6537855);
    const Reply *board = get_ok(NULL, "ai4tsp-track1-test/leaderboard");
    cr_assert_eq(reply_length(board, "entries"), 1);
    cr_assert_eq(reply_number(board, "references.0.score"), 11.320000000002786);
    expect_verified("ai4tsp-track1-test", 1);
}

Test(rules, a_built_in_competition_that_is_deleted_stays_deleted) {
    expect_status(send_json("DELETE", ADMIN, "practice-live", NULL), 204);
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    server_restart(&host);
    expect_status(get(NULL, "practice-live"), 404);
    get_ok(NULL, "ai4tsp-track1-validation");
}
