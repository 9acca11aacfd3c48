#include "fixture.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define QUICK "alns --seed 3 --param iterations=10 --json"

CLI_SUITE(solve);

static double score_of(const Outcome *run) {
    return reply_number(&run->printed, "score");
}

Test(solve, prints_the_submission_alone_and_writes_a_file_that_scores_the_same) {
    create_cup("");
    const Outcome *run = as_team("solve " QUICK " -c cup --threads 1 --output one.json");
    cr_assert_str_empty(run->err);
    cr_assert_str_eq(reply_string(&run->printed, "team"), "ants");
    cr_assert_eq(reply_number(&run->printed, "covered"), 3);
    cr_assert(score_of(run) > 0);
    cr_assert_eq(score_of(as_team("submit one.json -c cup --json")), score_of(run));
    cr_assert_eq(score_of(as_nobody("check one.json -c cup --instance instance0002 --json")),
                 reply_number(&run->printed, "instances.1.score"));
    cr_assert_str_eq(as_nobody("solve " QUICK " -c cup --threads 3 --no-submit")->out,
                     file_content(scratch_path("one.json")).data);
}

Test(solve, writes_the_track_1_file_for_a_name_that_asks_for_it) {
    create_cup("");
    const Outcome *run = as_team("solve " QUICK " -c cup --instances '*2' -o tour.out");
    cr_assert_eq(strncmp(file_content(scratch_path("tour.out")).data, "1\n", 2), 0);
    cr_assert_eq(score_of(as_team("submit - -c cup --instance instance0002 --json <tour.out")),
                 score_of(run));
}

Test(solve, a_fixed_tour_enters_replay_and_live_competitions) {
    create_cup("--mode replay --samples 7 --seed 5");
    const Outcome *replay = as_team("solve " QUICK " -c cup -o track2.json");
    cr_assert(score_of(replay) > 0);
    expect_text(file_content(scratch_path("track2.json")).data,
                "\"seed\":5,\"tours\":{\"tour001\"");
    const Outcome *live = as_team("solve " QUICK " -c practice-live --instances '*1'");
    cr_assert_eq(reply_number(&live->printed, "covered"), 1);
    cr_assert_neq(score_of(live), 0);
    expect_text(as_team("attempt list practice-live")->out, "finished");
}

// With no limit on iterations, these would never end if they started to search.
Test(solve, refuses_before_the_search_what_would_fail_after_it) {
    create_cup("--total-quota 1");
    const char *endless = "solve alns -p iterations=0 -c";
    expect_exit(tourney(&server, NULL, "%s cup", endless), 4);
    expect_failure(tourney(&server, team_token, "%s cup -o no/folder", endless), 1, "no/folder");
    expect_failure(tourney(&server, team_token, "%s cup --instances x", endless), 5, "\"x\"");
    expect_failure(tourney(&server, team_token, "%s practice-live --time-limit 1e6", endless), 3,
                   "an attempt may last");
    as_team("solve " QUICK " -c cup --instances '*1'");
    expect_failure(tourney(&server, team_token, "%s cup", endless), 6, "quota");
}

Test(solve, the_time_limit_ends_a_search_that_has_no_other_end) {
    create_cup("");
    const Outcome *run = as_team("solve alns -c cup --time-limit 0.02 --json");
    cr_assert_eq(reply_number(&run->printed, "covered"), 3);
}

// Returns once the search has had time to find something.
static Outcome *start_endless_search(void) {
    Outcome *run =
        tourney_start(&server, team_token, "solve alns -c cup -p iterations=0 --threads 1 --json");
    static const char counter[] = "\ntourney_checked_solutions_total ";
    for (long checked = 0; checked < 3000; usleep(5000)) {
        const Reply *metrics = http_get(&server, NULL, "/metrics");
        const char *line = strstr(metrics->body.data, counter);
        cr_assert(line && waitpid(run->pid, NULL, WNOHANG) == 0);
        checked = strtol(line + strlen(counter), NULL, 10);
        http_forget(metrics);
    }
    return run;
}

Test(solve, ctrl_c_enters_the_best_so_far) {
    create_cup("");
    Outcome *run = start_endless_search();
    kill(run->pid, SIGINT);
    expect_failure(tourney_wait(run), 0, "keeping 1 of 3");
    cr_assert_eq(reply_number(&run->printed, "covered"), 1);
    cr_assert(score_of(run) > 0);
}

Test(solve, a_refused_entry_is_kept_in_a_file) {
    create_cup("");
    Outcome *run = start_endless_search();
    as_organiser("competition close cup");
    kill(run->pid, SIGINT);
    const char *name = text_of("alns-cup-%d.json", run->pid);
    expect_failure(tourney_wait(run), 6, name);
    cr_assert(score_of(as_nobody("check %s -c cup --instance instance0001 --json", name)) > 0);
}

Test(solve, solvers_lists_methods_and_parameters) {
    const Reply *listed = &as_nobody("solvers alns --json")->printed;
    cr_assert_eq(reply_length(listed, "solvers"), 1);
    cr_assert_str_eq(reply_string(listed, "solvers.0.parameters.0.name"), "iterations");
    cr_assert_str_eq(reply_string(listed, "solvers.0.parameters.0.default"), "100");
    expect_text(as_nobody("solvers")->out, "cooling_step");
}

Test(solve, the_organiser_attaches_bounds_and_the_board_shows_the_gap) {
    create_cup("");
    double score = score_of(as_team("solve " QUICK " -c cup"));
    expect_failure(tourney(&server, team_token, "bound planner -c cup --attach"), 4, "organiser");
    double bound = reply_number(&as_nobody("bound planner -c cup --json")->printed, "bound");
    cr_assert(bound >= score);
    cr_assert(json_is_null(reply_find(&as_nobody("leaderboard cup --json")->printed, "bound")));
    as_organiser("bound planner -c cup --attach");
    const Reply *board = &as_nobody("leaderboard cup --json")->printed;
    cr_assert_float_eq(reply_number(board, "entries.0.bound_gap"), bound - score, 1e-9);
}
