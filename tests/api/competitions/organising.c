// Rescoring, the audit log, backups and the organiser's token.
#include "contest.h"

#include "db/standings.h"
#include "db/submissions.h"
#include "tests/support/command.h"

#include <signal.h>
#include <stdio.h>

ContestSuite(organising);

// Makes submission 1 look as if an earlier, faulty scorer had judged it.
static void plant_old_score(double score) {
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    Error error;
    Arena arena = {0};
    Session session = {.db = db_open(host.database, &error), .arena = &arena};
    SubmissionRow row;
    cr_assert(db_begin_write(&session, &error) && db_submission(&session, 1, &row, &error));
    row.score.score = score;
    row.score.scorer_version = 0;
    const StandingRules rules = {"c", .frozen_at = INSTANT_NEVER};
    cr_assert(db_set_score(&session, 1, &row.score, &error) &&
              db_refresh_standings(&session, &rules, 0, &error) && db_commit(&session, &error));
    arena_free(&arena);
    db_close(session.db);
    server_restart(&host);
}

Test(organising, rescoring_shows_its_changes_before_it_makes_them) {
    create("c", "'mode': 'tour', 'samples': 10", "a");
    submit_ok(alice, "c", "1 2 1");
    submit_ok(bob, "c", "1 3 1");
    plant_old_score(9);
    for (int apply = 0; apply <= 1; apply++) {
        cr_assert_str_eq(ranking(NULL, "c"), "1 alice, 2 bob");
        cr_assert_eq(reply_number(get_ok(NULL, "/v1/submissions/1"), "scorer_version"), 0);
        const Reply *reply = send_json("POST", ADMIN, "c/rescore", apply ? "{'apply': true}" : "");
        cr_assert_eq(reply_length(reply, "changes"), 1);
        cr_assert_eq(reply_number(reply, "changes.0.old_score"), 9);
        cr_assert_eq(reply_number(reply, "changes.0.new_score"), 0.25);
        cr_assert_str_eq(reply_string(reply, "ranks.0.team"), "bob");
        cr_assert_eq(reply_number(reply, "ranks.0.new_rank"), 1);
    }
    cr_assert_str_eq(ranking(NULL, "c"), "1 bob, 2 alice");
    cr_assert_eq(reply_number(get_ok(NULL, "/v1/submissions/1"), "scorer_version"), SCORER_VERSION);
}

Test(organising, rescoring_can_take_more_samples_under_the_same_commitment) {
    create("c", "'mode': 'tour', 'samples': 1", "a");
    const char *commitment = reply_string(get_ok(NULL, "c"), "commitment");
    const Reply *entry = submit_ok(alice, "c", "1 4 1");
    cr_assert(json_is_null(reply_find(entry, "stderr")));
    expect_status(send_json("POST", ADMIN, "c/rescore", "{'samples': 10000, 'apply': true}"), 200);
    cr_assert_float_eq(reply_number(get_ok(NULL, "/v1/submissions/1"), "stderr"), 0.01, 1e-3);
    cr_assert_str_eq(reply_string(edit("c", "'closes_at': 'now'"), "commitment"), commitment);
    expect_verified("c", 1);
    expect_status(send_json("POST", ADMIN, "practice-live/rescore", "{'samples': 5}"), 422);
}

Test(organising, the_audit_log_has_each_change_and_no_refused_one) {
    create("c", "'mode': 'tour'", "a");
    submit_ok(alice, "c", "1 1");
    expect_status(send_json("PATCH", ADMIN, "c", "{'samples': 3}"), 409);
    edit("c", "'daily_quota': 3");
    expect_status(
        send_json("PATCH", ADMIN, "/v1/submissions/1", "{'disqualified': true, 'reason': 'late'}"),
        200);
    const Reply *log = get_ok(ADMIN, "/v1/audit?competition=c");
    static const char *const actions[] = {"submission.edit", "competition.edit", "instances.add",
                                          "competition.create"};
    cr_assert_eq(reply_length(log, "events"), COUNT_OF(actions));
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        cr_assert_str_eq(reply_string(log, text_of("events.%zu.action", i)), actions[i]);
    }
    cr_assert_str_eq(reply_string(log, "events.0.detail.changes.reason"), "late");
    expect_status(send_json("POST", bob, "/v1/teams/2/token", ""), 201);
    cr_assert_str_eq(reply_string(get_ok(ADMIN, "/v1/audit?limit=1"), "events.0.actor"), "team 2");
}

static const Outcome *shell(const char *command) {
    return tourney_wait(shell_start(&host, NULL, text_of("PATH='" BIN_DIR "':$PATH; %s", command)));
}

Test(organising, a_backup_taken_online_restores_to_the_same_results) {
    create("c", "'mode': 'tour', 'samples': 100", "a");
    const Reply *entry = submit_ok(alice, "c", "1 4 1");
    Slice backup = buffer_slice(&get_ok(ADMIN, "/v1/backup")->body);
    submit_ok(bob, "c", "1 2 1");
    Error error;
    cr_assert(slice_write_file(backup, text_of("%s/backup.db", host.folder), &error));
    expect_failure(shell(text_of("tourneyd --restore backup.db --db '%s'", host.database)), 1,
                   "overwrites nothing");
    expect_failure(shell("head -c 9000 backup.db >cut.db; tourneyd --restore cut.db --db new.db"),
                   1, "cut.db");
    expect_failure(shell("tourneyd --restore log --db new.db"), 1, "not a database");
    expect_exit(shell("tourneyd --restore backup.db --db new.db"), 0);
    cr_assert_eq(server_signal(&host, SIGTERM), 0);
    snprintf(host.database, sizeof host.database, "%s/new.db", host.folder);
    host.owns_postgres = false;
    server_restart(&host);
    cr_assert_str_eq(ranking(NULL, "c"), "1 alice");
    cr_assert_eq(reply_number(submit_ok(bob, "c", "1 4 1"), "score"), reply_number(entry, "score"));
}

Test(organising, two_servers_cannot_share_a_file) {
    if (host.owns_postgres) {
        cr_skip_test("servers may share PostgreSQL");
    }
    expect_failure(shell("tourneyd --port 0 --db tourney.db"), 1, "another tourneyd is using it");
}

Test(organising, without_a_given_token_one_is_made_and_shown_once) {
    static const char start_and_stop[] =
        "unset TOURNEY_ADMIN_TOKEN; : >out; tourneyd --port 0 --db own.db >>out & "
        "until grep -q listening out; do sleep 0.02; done; "
        "url=$(grep -o 'http://.*' out); grep -o 'tourney_[0-9a-f]*' out >>token; wc -l <token; "
        "curl -s --noproxy '*' -XPOST -H \"Authorization: Bearer $(cat token)\" $url/v1/%s; kill "
        "$!; wait";
    const char *const routes[] = {"teams", "organiser/token", "teams"};
    const char *const replies[] = {"\"name\\\" is required", "{\"token\":\"tourney_",
                                   "has been replaced"};
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        const char *output = shell(text_of(start_and_stop, routes[i]))->out;
        cr_assert(strncmp(output, "1\n", 2) == 0 && strstr(output, replies[i]), "%s", output);
    }
}
