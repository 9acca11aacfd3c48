// The methods for other problems, on OPSWTW and through a real server.
#include "fixture.h"

CLI_SUITE(adaptations);

static double score_of(const char *solver, const char *options) {
    const Outcome *run = as_team("solve %s %s -c cup --json", solver, options);
    cr_assert_eq(reply_number(&run->printed, "covered"), 3);
    return reply_number(&run->printed, "score");
}

Test(adaptations, each_does_better_with_a_choice_of_factors_than_on_the_longest_times) {
    const char *const solvers_given[] = {
        "ils",
        "hea -p generations=3",
        "rlhea -p generations=20",
        "dqn-hh -p episodes=1 -p duration=5 -p iterations=300",
    };
    create_cup("");
    for (size_t i = 0; i < COUNT_OF(solvers_given); i++) {
        double timid = score_of(solvers_given[i], "-p factors=1");
        cr_assert_gt(timid, 0);
        cr_assert_gt(score_of(solvers_given[i], "-p factors=6"), timid, "%s", solvers_given[i]);
    }
}

Test(adaptations, a_time_limit_that_is_over_at_once_still_gives_an_entry) {
    const char *const names[] = {"ils", "hea", "rlhea", "dqn-hh"};
    create_cup("");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_assert_geq(score_of(names[i], "--time-limit 1e-6"), 0);
    }
}

Test(adaptations, the_server_accepts_each_on_its_own_problem_whenever_it_is_stopped) {
    const char *const runs[] = {"hea -c practice-cop", "rlhea -c practice-llrp",
                                "dqn-hh -c practice-ctop"};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        as_team("solve %s --instances '*01' --time-limit 1e-6", runs[i]);
        as_team("solve %s --instances '*01' --time-limit 0.05", runs[i]);
    }
}
