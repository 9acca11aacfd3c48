#include "fixture.h"

CLI_SUITE(planner);

static double attach_bound(void) {
    return reply_number(&as_organiser("bound planner -c cup --attach --json")->printed, "bound");
}

static void expect_score_near_bound(const char *options) {
    create_cup(options);
    double bound = attach_bound();
    const Outcome *run = as_team("solve planner -c cup --preset quick --json");
    double score = reply_number(&run->printed, "score");
    cr_assert(score > 0.9 * bound, "%f of %f", score, bound);
    const Outcome *board = as_nobody("leaderboard cup --json");
    cr_assert_float_eq(reply_number(&board->printed, "entries.0.bound_gap"), bound - score, 1e-9);
    expect_text(board->out, "\"beyond_bound\":false");
}

Test(planner, comes_close_to_its_bound_in_live_mode) {
    expect_score_near_bound("--mode live --samples 200");
}

Test(planner, comes_close_to_its_bound_in_replay_mode) {
    expect_score_near_bound("--mode replay --samples 200 --seed 5");
}

Test(planner, comes_close_to_its_bound_in_tour_mode) {
    expect_score_near_bound("");
}

Test(planner, plays_the_same_episodes_on_any_number_of_threads) {
    create_cup("--mode replay --samples 20 --seed 5");
    cr_assert_str_eq(as_nobody("solve planner -c cup --threads 1 --no-submit")->out,
                     as_nobody("solve planner -c cup --threads 4 --no-submit")->out);
}

Test(planner, plays_the_most_episodes_that_a_competition_may_have) {
    as_organiser("competition create long --problem opswtw --mode live --samples 10000");
    as_organiser("instances generate long --nodes 20 --count 1 --seed 1");
    const Outcome *run = as_team("solve planner -c long --preset quick --json");
    cr_assert_gt(reply_number(&run->printed, "score"), 0);
}
