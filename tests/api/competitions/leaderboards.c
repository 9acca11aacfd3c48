#include "contest.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>

ContestSuite(leaderboards);

Test(leaderboards, scores_equal_at_the_precision_share_a_rank) {
    create("c", "'mode': 'tour'", "a");
    submit_ok(alice, "c", "1 3 1");
    submit_ok(bob, "c", "1 3 5 1");
    submit_ok(http_team(&host, "carol"), "c", "1 2 1");
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice, 1 bob, 3 carol");
    const Reply *board = get_ok(NULL, "c/leaderboard");
    cr_assert_float_eq(reply_number(board, "entries.1.score"), 0.5000001, 1e-12);
    cr_assert(reply_bool(board, "entries.0.tied_with_next"));
    cr_assert_not(reply_bool(board, "entries.1.tied_with_next"));
    edit("c", "'precision': 7");
    cr_assert_str_eq(ranking(NULL, "c"), "1 bob, 2 alice, 3 carol");
}

Test(leaderboards, the_best_or_the_last_counts_and_disqualifying_is_reversible) {
    create("c", "'mode': 'tour'", "a");
    const char *best = path_of(submit_ok(alice, "c", "1 2 3 1"));
    submit_ok(alice, "c", "1 2 1");
    submit_ok(bob, "c", "1 3 1");
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice, 2 bob");
    expect_status(send_json("PATCH", ADMIN, best, "{'disqualified': true, 'reason': 'copied'}"),
                  200);
    cr_assert_str_eq(ranking(NULL, "c"), "1 bob, 2 alice");
    cr_assert_str_eq(reply_string(get_ok(alice, best), "reason"), "copied");
    expect_verified("c", 3);
    expect_status(send_json("PATCH", ADMIN, best, "{'disqualified': false}"), 200);
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice, 2 bob");
    edit("c", "'counts': 'last'");
    cr_assert_str_eq(ranking(NULL, "c"), "1 bob, 2 alice");
    expect_verified("c", 3);
}

Test(leaderboards, the_csv_reads_back_as_the_json_and_holds_no_formula) {
    create("c", "'mode': 'tour', 'samples': 10", "a");
    submit_ok(http_team(&host, "=cmd|东京"), "c", "1 4 1");
    const json_t *entry = reply_find(get_ok(NULL, "c/leaderboard"), "entries.0");
    Slice csv = buffer_slice(&get_ok(NULL, "c/leaderboard?format=csv")->body);
    Slice header = slice_cut(&csv, '\n');
    Slice row = slice_cut(&csv, '\n');
    size_t columns = 0;
    for (; header.size; columns++) {
        Slice name = slice_cut(&header, ',');
        Slice cell = slice_cut(&row, ',');
        const json_t *value = json_object_getn(entry, name.data, name.size);
        value = slice_equals(name, "score_5") ? json_object_get(entry, "score") : value;
        double number = NAN;
        if (json_is_number(value)) {
            cr_assert(number_parse(cell, &number) && number == json_number_value(value));
        } else if (slice_equals(name, "team")) {
            cr_assert(slice_equals(cell, "'=cmd|东京"), "%.*s", SHOWN(cell));
        } else if (json_is_string(value)) {
            cr_assert(slice_equals(cell, json_string_value(value)));
        } else {
            cr_assert(value && slice_equals(cell, json_is_null(value) ? "" : "false"), "%.*s",
                      SHOWN(name));
        }
    }
    cr_assert_eq(columns, json_object_size(entry));
    cr_assert_eq(row.size + csv.size, 0);
}

Test(leaderboards, no_view_leaks_during_a_freeze) {
    create("c", "'mode': 'tour', 'samples': 10", "a");
    submit_ok(alice, "c", "1 2 1");
    submit_ok(bob, "c", "1 3 1");
    edit("c", "'frozen_at': 'now'");
    static const char *const views[] = {
        "c/leaderboard",
        "c/leaderboard?format=csv",
        "c/history",
        "c/submissions",
        "c/submissions?team_id=1",
        "/v1/submissions/3",
        "/v1/submissions/3/file",
        "/v1/submissions/3/instances/a",
        "/v1/compare?a=2&b=3",
        "c/export",
    };
    const char *before[COUNT_OF(views)];
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        before[i] = get(bob, views[i])->body.data;
    }
    cr_assert_eq(reply_number(submit_ok(alice, "c", "1 2 3 1"), "score"), 0.75);
    edit("c", "'closes_at': 'now'");
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        cr_assert_str_eq(get(bob, views[i])->body.data, before[i], "%s", views[i]);
        cr_assert_str_eq(get(NULL, views[i])->body.data, before[i], "%s", views[i]);
    }
    get_ok(alice, "/v1/submissions/3");
    cr_assert_eq(reply_length(get_ok(alice, "c/submissions"), "submissions"), 3);
    cr_assert_str_eq(ranking(ADMIN, "c"), "1 alice, 2 bob");
    cr_assert_str_eq(get_ok(ADMIN, "c/leaderboard?public=true")->body.data, before[0]);
    edit("c", "'frozen_at': null");
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        cr_assert_str_neq(get_ok(bob, views[i])->body.data, before[i], "%s", views[i]);
    }
}

Test(leaderboards, the_history_has_each_improvement) {
    create("c", "'mode': 'tour'", "a");
    static const char *const tours[] = {"1 2 1", "1 1", "1 3 1", "1 3 1"};
    for (size_t i = 0; i < COUNT_OF(tours); i++) {
        submit_ok(alice, "c", tours[i]);
    }
    const Reply *history = get_ok(NULL, "c/history");
    cr_assert_eq(reply_length(history, "teams.0.points"), 2);
    cr_assert_eq(reply_number(history, "teams.0.points.1.submission"), 3);
}

Test(leaderboards, a_score_far_beyond_the_bound_is_flagged) {
    create("c", "'mode': 'tour', 'samples': 10000, 'seed': 1", "a b");
    submit_ok(alice, "c", "{'a': [1, 2, 3, 1], 'b': [1, 2, 3, 1]}");
    submit_ok(bob, "c", "{'a': [1, 4, 3, 1], 'b': [1, 4, 3, 1]}"); // 0.5, give or take 0.01
    submit_ok(http_team(&host, "carol"), "c", "{'a': [1, 3, 1]}");
    expect_status(send_json("PATCH", ADMIN, "c/instances", "{'bounds': {'a': 0.5}}"), 200);
    cr_assert(json_is_null(reply_find(get_ok(NULL, "c/leaderboard"), "bound")));
    expect_refusal(send_json("PATCH", ADMIN, "c/instances", "{'bounds': {'z': 1}}"), 422,
                   "unknown instance");
    expect_status(send_json("PATCH", ADMIN, "c/instances", "{'bounds': {'b': 0.46}}"), 200);
    const Reply *board = get_ok(NULL, "c/leaderboard");
    cr_assert(reply_bool(board, "entries.0.beyond_bound"));
    cr_assert_lt(reply_number(board, "entries.1.bound_gap"), 0);
    cr_assert_not(reply_bool(board, "entries.1.beyond_bound"));
    cr_assert_float_eq(reply_number(board, "entries.2.bound_gap"), 0.23, 1e-12);
}

Test(leaderboards, entries_that_share_noise_are_compared_in_pairs) {
    create("c", "'mode': 'tour', 'samples': 100, 'seed': 1, 'precision': 9", "a b");
    const Reply *entry = submit_ok(alice, "c", "{'a': [1, 4, 5, 1], 'b': [1, 4, 1]}");
    submit_ok(bob, "c", "{'a': [1, 4, 1], 'b': [1, 4, 1]}");
    // Both instances meet the same noise, so two are no surer than one.
    cr_assert_float_eq(reply_number(entry, "stderr"), reply_number(entry, "instances.0.stderr"),
                       1e-9);
    const Reply *compared = get_ok(NULL, "/v1/compare?a=1&b=2");
    cr_assert_str_eq(reply_string(compared, "method"), "paired");
    cr_assert_float_eq(reply_number(compared, "interval.0"), 5e-8, 1e-12);
    cr_assert(reply_bool(compared, "significant"));
    cr_assert_eq(reply_number(compared, "wins.a"), 1);
    cr_assert_eq(reply_number(compared, "wins.ties"), 1);
    cr_assert_lt(reply_number(compared, "instance_interval.0"), 0);
    cr_assert_not(reply_bool(get_ok(NULL, "c/leaderboard"), "entries.0.tied_with_next"));
}

Test(leaderboards, neighbours_within_the_noise_are_marked) {
    create("c", "'mode': 'tour', 'samples': 100, 'seed': 2", "a");
    submit_ok(alice, "c", "1 4 1"); // 0 on average
    submit_ok(bob, "c", "1 1");
    const Reply *board = get_ok(NULL, "c/leaderboard");
    cr_assert_eq(reply_number(board, "entries.1.rank"), 2);
    cr_assert(reply_bool(board, "entries.0.tied_with_next"));
    create("other", "'mode': 'tour'", "renamed");
    submit_ok(bob, "other", "1 2 3 1");
    const Reply *across = get_ok(NULL, "/v1/compare?a=1&b=3");
    cr_assert_str_eq(reply_string(across, "method"), "independent");
    cr_assert_eq(reply_number(across, "wins.b"), 1);
}

Test(leaderboards, a_minimised_problem_ranks_coverage_first_and_refuses_the_infeasible) {
    // Customers 1 and 2 lie 3 and 7 along a line from depot 3.
    Slice instance = slice_of("2\n1\n0 0\n3 0\n7 0\n10\n10\n1\n1\n0\n0\n1\n");
    expect_status(send_json("POST", ADMIN, "/v1/competitions",
                            "{'id': 'c', 'problem': 'llrp', 'mode': 'tour'}"),
                  201);
    expect_refusal(send_file(ADMIN, "c/instances?name=a", instance), 422, "vehicles");
    expect_status(
        send_file(ADMIN, "c/instances?name=a&vehicles=1&max_depots=1&best_known=10", instance),
        201);
    expect_status(
        send_file(ADMIN, "c/instances?name=b&vehicles=1&max_depots=1&best_known=10", instance),
        201);
    expect_refusal(submit(alice, "c", "{'a': [[3, 1]]}"), 422, "a: infeasible");
    submit_ok(alice, "c", "{'a': [[3, 1, 2]]}");
    submit_ok(bob, "c", "{'a': [[3, 1, 2]]}");
    const Reply *entry = submit_ok(bob, "c", "{'a': [[3, 2, 1]], 'b': [[3, 2, 1]]}");
    cr_assert_eq(reply_number(entry, "instances.0.gap_percent"), 80);
    submit_ok(http_team(&host, "carol"), "c", "{'a': [[3, 1, 2]], 'b': [[3, 2, 1]]}");
    cr_assert_str_eq(ranking(NULL, "c"), "1 carol, 2 bob, 3 alice");
    const Reply *board = get_ok(NULL, "c/leaderboard");
    cr_assert_eq(reply_number(board, "entries.0.gap_percent"), 40);
    cr_assert_eq(reply_number(board, "entries.2.score"), 10);
    cr_assert(json_is_null(reply_find(board, "entries.2.gap_percent")));
    expect_verified("c", 4);
}
