#include "contest.h"

#include "base/instant.h"

ContestSuite(submissions);

Test(submissions, every_form_of_file_gives_the_same_score) {
    create("c", "'mode': 'tour'", "a b");
    const Slice files[] = {
        slice_of("{\"a\": [1, 2, 1], \"b\": [1, 3, 1, 2, 4, 5]}"),
        slice_of("\xef\xbb\xbf{\"b\": {\"tour\": [1.0, 3.0, 1.0]}, \"a\": [[1, 2, 1]]}"),
        zip_of((const char *[]){"x/a.out", "1\r\n2\r\n1", "x/b.txt", "[1, 3, 1]",
                                "__MACOSX/x/._a.out", "?", NULL}),
        zip_of((const char *[]){"x/all.json", "{\"a\": [1, 2, 1], \"b\": [1, 3, 1]}", NULL}),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const Reply *entry = expect_status(send_file(alice, "c/submissions", files[i]), 201);
        cr_assert_float_eq(reply_number(entry, "score"), 0.375, 1e-12);
        cr_assert_eq(reply_number(entry, "stderr"), 0);
        cr_assert_str_eq(reply_string(entry, "team"), "alice");
        cr_assert(json_equal(get_ok(NULL, path_of(entry))->json, entry->json));
        const Reply *stored = get_ok(alice, text_of("%s/file", path_of(entry)));
        const Reply *again = send_file(bob, "c/submissions", buffer_slice(&stored->body));
        cr_assert_str_eq(reply_string(again, "sha256"), reply_string(entry, "sha256"));
        cr_assert_eq(
            reply_number(get_ok(alice, text_of("%s/instances/b", path_of(entry))), "tour.1"), 3);
    }
}

Test(submissions, a_missing_instance_counts_zero) {
    create("c", "'mode': 'tour'", "a b");
    expect_refusal(submit(alice, "c", "1 3 1"), 422, "?instance=NAME");
    const Reply *entry = send_file(alice, "c/submissions?instance=b", slice_of("1 3 1"));
    cr_assert_float_eq(reply_number(entry, "score"), 0.25, 1e-12);
    cr_assert_float_eq(reply_number(entry, "covered_score"), 0.5, 1e-12);
    cr_assert_eq(reply_number(entry, "covered"), 1);
    expect_status(get(alice, text_of("%s/instances/a", path_of(entry))), 404);
    expect_verified("c", 1);
}

Test(submissions, a_sampled_score_is_that_of_check_solution_even_with_seed_zero) {
    static const char *const rngs[] = {"pcg", "numpy"};
    for (size_t i = 0; i < COUNT_OF(rngs); i++) {
        const char *noise = text_of("'rng': '%s', 'seed': 0, 'samples': 1234, 'skip': 7", rngs[i]);
        create(rngs[i], text_of("'mode': 'tour', %s", noise), "a");
        const Reply *entry = submit_ok(alice, rngs[i], "1 4 2 1");
        const Reply *checked =
            http_post(&host, NULL, "/v1/check_solution",
                      "{'instance': '%s/a', 'tour': [1, 4, 2, 1], %s}", rngs[i], noise);
        cr_assert_eq(reply_number(entry, "score"), reply_number(checked, "score"));
        cr_assert_eq(reply_number(entry, "stderr"), reply_number(checked, "stderr"));
        cr_assert_eq(reply_number(entry, "scorer_version"), SCORER_VERSION);
    }
}

Test(submissions, an_invalid_file_names_the_place_and_costs_no_quota) {
    create("c", "'mode': 'tour', 'daily_quota': 1", "a b");
    static const char *const cases[][2] = {
        {"{'a': [1, 2, 1], 'b': [1, 3, 3, 1]}", "b: position 3: node 3 is repeated"},
        {"{'a': [0, 2, 0]}", "0-based"},
        {"{'a': [1, 2, 1], 'z': [1, 1]}", "unknown instance \"z\""},
        {"{'a': [1, 2, 1], 'a': [1, 1]}", "duplicate"},
        {"{'a': 'tour'}", "a: expected an array"},
        {"{'a': [1, 2", "broken JSON at line 1"},
        {"// tours\n{'a': [1, 1]}", "no comment"},
        {"{}", "no solution"},
        {"", "empty"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Reply *refusal = expect_refusal(submit(alice, "c", cases[i][0]), 422, cases[i][1]);
        cr_assert_null(strstr(refusal->body.data, "score"));
    }
    Slice stray = zip_of((const char *[]){"a.out", "1 1", "tours/best.out", "1 1", NULL});
    expect_refusal(send_file(alice, "c/submissions", stray), 422,
                   "tours/best.out: unknown instance");
    const Reply *dry = send_file(alice, "c/submissions?dry_run=true&instance=a", slice_of("1 3 1"));
    cr_assert_null(reply_find(expect_status(dry, 200), "score"));
    submit_ok(alice, "c", "{'a': [1, 1]}");
}

Test(submissions, refusals_are_limited_for_each_team) {
    create("c", "'mode': 'tour', 'refusals_per_minute': 2", "a");
    expect_status(submit(alice, "c", "1 9 1"), 422);
    expect_status(send_file(alice, "c/submissions?dry_run=true", slice_of("1 9 1")), 422);
    const Reply *limited = expect_refusal(submit(alice, "c", "1 9 1"), 429, "2 files were refused");
    cr_assert(strstr(limited->headers.data, "Retry-After: "));
    expect_status(submit(bob, "c", "1 9 1"), 422);
}

Test(submissions, the_quota_says_what_is_left_and_when_it_resets) {
    create("c", "'mode': 'tour', 'daily_quota': 2, 'total_quota': 3", "a");
    cr_assert(strstr(submit_ok(alice, "c", "1 1")->headers.data, "Quota-Remaining: 1\r\n"));
    const Reply *last = submit_ok(alice, "c", "1 1");
    const Reply *quota = get_ok(alice, "c/quota");
    cr_assert_eq(reply_number(quota, "daily_left"), 0);
    cr_assert_eq(reply_number(quota, "total_left"), 1);
    Instant submitted = 0;
    Error error;
    cr_assert(instant_parse(reply_string(last, "submitted_at"), &submitted, &error));
    InstantText midnight = instant_format((submitted / INSTANT_DAY + 1) * INSTANT_DAY);
    cr_assert_str_eq(reply_string(quota, "resets_at"), midnight.text);
    cr_assert(strstr(expect_refusal(submit(alice, "c", "1 1"), 429, midnight.text)->headers.data,
                     "Retry-After: "));
    submit_ok(bob, "c", "1 1");
    edit("c", "'daily_quota': null");
    submit_ok(alice, "c", "1 1");
    expect_refusal(submit(alice, "c", "1 1"), 409, "total quota of 3");
}

Test(submissions, a_retry_gets_the_first_result_even_past_the_quota_and_the_close) {
    create("c", "'mode': 'tour', 'daily_quota': 1", "a");
    const Reply *first = expect_status(submit_with_key(alice, "c", "1 2 1", "k"), 201);
    cr_assert_str_eq(reply_string(submit_with_key(bob, "c", "1 3 1", "k"), "team"), "bob");
    edit("c", "'closes_at': 'now'");
    cr_assert(json_equal(expect_status(submit_with_key(alice, "c", "1 2 1", "k"), 201)->json,
                         first->json));
    expect_refusal(submit_with_key(alice, "c", "1 3 1", "k"), 422, "another file");
}

Test(submissions, solutions_are_private_until_the_close) {
    create("c", "'mode': 'tour'", "a");
    const char *path = path_of(submit_ok(alice, "c", "1 2 1"));
    const char *const views[] = {text_of("%s/file", path), text_of("%s/instances/a", path),
                                 "c/export"};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        expect_status(get(bob, views[i]), 403);
    }
    edit("c", "'closes_at': 'now'");
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        get_ok(NULL, views[i]);
    }
}

Test(submissions, the_list_comes_in_pages_newest_first) {
    create("c", "'mode': 'tour'", "a");
    for (int i = 0; i < 5; i++) {
        submit_ok(i % 2 ? bob : alice, "c", "1 1");
    }
    const Reply *page = get_ok(NULL, "c/submissions?team_id=1&before=5&limit=1");
    cr_assert_eq(reply_length(page, "submissions"), 1);
    cr_assert_eq(reply_number(page, "submissions.0.id"), 3);
    cr_assert_eq(reply_length(get_ok(NULL, "c/submissions"), "submissions"), 5);
}
