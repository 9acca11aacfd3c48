#include "tests/support/http.h"

#include <criterion/criterion.h>

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(pages, .init = set_up, .fini = tear_down);

static const char *header_of(const Reply *reply, const char *name) {
    const char *line = strstr(reply->headers.data, text_of("\n%s: ", name));
    cr_assert(line, "no %s in %s", name, reply->headers.data);
    const char *value = strchr(line, ' ') + 1;
    return text_of("%.*s", (int)strcspn(value, "\r"), value);
}

static const Reply *get_unless_held(const char *path, const char *tags) {
    return http_call(&server, (Call){"GET", path, .header = text_of("If-None-Match: %s", tags)});
}

Test(pages, each_kind_of_file_has_its_type_and_a_strict_policy) {
    const char *const cases[][2] = {
        {"/?from=a-link", "text/html; charset=utf-8"},
        {"/web/core/dom.js", "text/javascript; charset=utf-8"},
        {"/web/styles/theme.css", "text/css; charset=utf-8"},
        {"/web/icon.svg", "image/svg+xml"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Reply *reply = expect_status(http_get(&server, NULL, cases[i][0]), 200);
        cr_assert_str_eq(header_of(reply, "Content-Type"), cases[i][1]);
        const char *policy = header_of(reply, "Content-Security-Policy");
        cr_assert(strstr(policy, "default-src 'none'") && !strstr(policy, "unsafe"), "%s", policy);
    }
}

Test(pages, a_file_that_the_browser_holds_is_not_sent_again) {
    const char *tag = header_of(http_get(&server, NULL, "/web/main.js"), "ETag");
    const Reply *again = expect_status(get_unless_held("/web/main.js", tag), 304);
    cr_assert_eq(again->body.size, 0);
    cr_assert_str_eq(header_of(again, "ETag"), tag);
    expect_status(get_unless_held("/web/main.js", text_of("\"older\", W/%s", tag)), 304);
    expect_status(get_unless_held("/web/core/dom.js", tag), 200);
}

Test(pages, a_polled_board_is_sent_again_only_once_it_has_changed) {
    const char *board = "/v1/competitions/ai4tsp-track1-test/leaderboard";
    const char *tag = header_of(http_get(&server, NULL, board), "ETag");
    expect_status(get_unless_held(board, tag), 304);
    expect_status(http_post(&server, http_team(&server, "first"),
                            "/v1/competitions/ai4tsp-track1-test/submissions", "[1, 1]"),
                  201);
    cr_assert_eq(reply_length(get_unless_held(board, tag), "entries"), 1);
}

Test(pages, only_the_pages_own_files_are_served) {
    expect_refusal(http_get(&server, NULL, "/web/tsconfig.json"), 404, "no file tsconfig.json");
    expect_refusal(http_get(&server, NULL, "/web/..%2FCMakeLists.txt"), 404, "no file ../");
    expect_refusal(http_get(&server, NULL, "/v1/nothing"), 404, "no route");
}
