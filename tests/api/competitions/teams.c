#include "contest.h"

#include <signal.h>

ContestSuite(teams);

static const Reply *register_as(const char *token, const char *name) {
    return http_post(&host, token, "/v1/teams", "{'name': '%s'}", name);
}

Test(teams, registration_is_by_invitation_until_it_is_opened) {
    expect_refusal(register_as(NULL, "carol"), 401, "by invitation");
    expect_status(register_as(alice, "carol"), 403);
    expect_status(send_json("PATCH", ADMIN, "/v1/settings", "{'registration': 'open'}"), 200);
    const char *token = reply_string(expect_status(register_as(NULL, "carol"), 201), "token");
    cr_assert_str_eq(reply_string(get_ok(token, "/v1/me"), "team.name"), "carol");
    expect_status(send_json("PATCH", ADMIN, "/v1/settings", "{'registration': 'invited'}"), 200);
    expect_status(register_as(NULL, "dave"), 401);
}

Test(teams, names_in_any_script_stay_as_they_are) {
    static const char *const names[] = {
        "东京大学",
        "فریق\u200cها",
        "Ελλάδα",
        "👩\u200d🔬",
        "<img src=x onerror=alert(1)>",
        "x'); DROP TABLE teams; --",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_assert_str_eq(reply_string(get_ok(http_team(&host, names[i]), "/v1/me"), "team.name"),
                         names[i]);
    }
}

Test(teams, names_that_look_alike_or_hold_controls_are_refused) {
    expect_status(register_as(ADMIN, "Caf\\u00e9"), 201);
    static const char *const taken[] = {"ALICE", " alice ", "al\\u200bice", "\\uff41lice",
                                        "cafe\\u0301"};
    for (size_t i = 0; i < COUNT_OF(taken); i++) {
        expect_refusal(register_as(ADMIN, taken[i]), 409, "already a team");
    }
    expect_refusal(register_as(ADMIN, "a\\nb"), 422, "character 2 is a control");
    expect_refusal(register_as(ADMIN, "a\\u202eb"), 422, "control");
    expect_refusal(register_as(ADMIN, " \\u200b "), 422, "blank");
    expect_status(register_as(ADMIN, text_of("%064d", 0)), 201);
    expect_refusal(register_as(ADMIN, text_of("%065d", 0)), 422, "longer than 64");
}

Test(teams, a_rotated_token_stops_working_at_once) {
    const Reply *rotated = expect_status(send_json("POST", alice, "/v1/teams/1/token", ""), 201);
    expect_refusal(get(alice, "/v1/me"), 401, "replaced");
    cr_assert_str_eq(reply_string(get_ok(reply_string(rotated, "token"), "/v1/me"), "team.name"),
                     "alice");
}

Test(teams, no_token_is_stored_or_logged) {
    get_ok(alice, "/v1/me");
    Slice backup = buffer_slice(&get_ok(ADMIN, "/v1/backup")->body);
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    const Slice files[] = {host.owns_postgres ? backup : file_content(host.database),
                           file_content(text_of("%s/log", host.folder))};
    cr_assert(memmem(files[0].data, files[0].size, "alice", 5));
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        cr_assert_null(memmem(files[i].data, files[i].size, alice, strlen(alice)));
        cr_assert_null(memmem(files[i].data, files[i].size, ADMIN, strlen(ADMIN)));
    }
}

Test(teams, a_disqualified_team_leaves_the_board_until_it_is_reinstated) {
    create("c", "'mode': 'tour'", "a");
    submit_ok(alice, "c", "1 3 1");
    submit_ok(bob, "c", "1 2 1");
    expect_status(send_json("PATCH", ADMIN, "/v1/teams/1",
                            "{'disqualified': true, 'reason': 'two accounts'}"),
                  200);
    cr_assert_str_eq(ranking(NULL, "c"), "1 bob");
    cr_assert_eq(reply_length(get_ok(NULL, "c/history"), "teams"), 1);
    expect_refusal(submit(alice, "c", "1 1"), 403, "two accounts");
    expect_verified("c", 2);
    expect_status(
        send_json("PATCH", ADMIN, "/v1/teams/1", "{'disqualified': false, 'name': 'Alice'}"), 200);
    cr_assert_str_eq(ranking(NULL, "c"), "1 Alice, 2 bob");
}
