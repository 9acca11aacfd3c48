#include "fixture.h"

#include "base/text.h"

#include <signal.h>

CLI_SUITE(usage);

// The output of another program, run where and as the command is.
static const char *shell(const char *line) {
    return expect_exit(tourney_wait(shell_start(&server, NULL, line)), 0)->out;
}

Test(usage, mistakes_are_named_and_exit_with_2) {
    static const char *const cases[][2] = {
        {"competitions", "try: competition list"},
        {"leaderboard", "needs COMPETITION"},
        {"leaderboard a b", "does not expect \"b\""},
        {"leaderboard a --seed 1", "does not take --seed"},
        {"leaderboard a --cs", "no option --cs"},
        {"solve alns", "needs --competition ID"},
        {"solve alns -c", "-c needs a value"},
        {"solve magic -c x", "choose from: alns"},
        {"solve alns -c x --seed -1", "--seed: expected a whole number"},
        {"solve alns -c x --time-limit -1", "cannot be negative"},
        {"solve alns -c x --param depth=1", "no parameter \"depth\""},
        {"solve alns -c x --preset fast", "no preset \"fast\""},
        {"train alns", "nothing to train"},
        {"bound alns -c x", "gives no bounds"},
        {"import ai4tsp --phase final x.zip", "expected test|validation"},
        {"check tour.txt", "needs one of"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Outcome *run = tourney(&server, team_token, "%s", cases[i][0]);
        cr_assert_str_empty(expect_failure(run, 2, cases[i][1])->out);
    }
}

Test(usage, each_kind_of_failure_has_its_exit_code) {
    scratch_write("twice.txt", "1 2 2 1");
    const char *submit = "submit twice.txt -c ai4tsp-track1-test";
    expect_failure(tourney(&server, team_token, "submit absent.txt -c x"), 1,
                   "absent.txt: No such");
    expect_failure(tourney(&server, team_token, "%s", submit), 3, "node 2");
    expect_failure(tourney(&server, NULL, "%s", submit), 4, "tourney login");
    expect_exit(tourney(&server, team_token, "team list"), 4);
    expect_exit(tourney(&server, NULL, "leaderboard 'no/such?one'"), 5);
    expect_exit(tourney(&server, ORGANISER_TOKEN, "team create ants"), 6);
    expect_failure(tourney(&server, NULL, "version >/dev/full"), 1, "standard output");
    server_signal(&server, SIGTERM);
    expect_failure(tourney(&server, NULL, "competition list"), 7, server.url);
}

Test(usage, options_stand_anywhere_and_in_either_form) {
    const char *usual = as_nobody("generate --n-nodes 5 --seed 7 --json")->out;
    cr_assert_str_eq(as_nobody("--json --seed=7 generate --nodes=5")->out, usual);
    cr_assert_str_eq(as_nobody("leaderboard -c practice-live")->out,
                     as_nobody("leaderboard practice-live")->out);
}

// Lists every command as --help does: indented, with two spaces or more before its summary.
Test(usage, the_manual_page_and_the_guide_cover_every_command) {
    const char *manual = as_nobody("manual | tr -d '\\\\'")->out;
    const char *guide = file_content(SOURCE_DIR "/docs/cli.md").data;
    Slice rest = slice_of(as_nobody("--help")->out);
    int commands = 0;
    while (rest.size && !slice_starts_with(rest, "Options")) {
        Slice line = slice_cut(&rest, '\n');
        if (slice_starts_with(line, "  ")) {
            int length = (int)(strstr(line.data + 2, "  ") - line.data - 2);
            expect_text(manual, text_of("fB%.*s", length, line.data + 2));
            expect_text(guide, text_of("`%.*s", length, line.data + 2));
            commands++;
        }
    }
    cr_assert(commands > 40);
    expect_text(as_nobody("solve --help")->out, "--time-limit SECONDS");
    expect_text(as_nobody("help team")->out, "team rotate-token");
}

Test(usage, the_servers_manual_page_covers_its_flags) {
    const char *page = shell("tr -d '\\\\' <'" SOURCE_DIR "/docs/tourneyd.1'");
    Slice rest = slice_of(shell("'" BIN_DIR "/tourneyd' --help"));
    int flags = 0;
    while (rest.size) {
        Slice line = slice_cut(&rest, '\n');
        Slice flag;
        if (slice_starts_with(line, "  --") && words_next(&line, &flag)) {
            expect_text(page, text_of("%.*s", (int)flag.size, flag.data));
            flags++;
        }
    }
    cr_assert(flags > 4);
}

// What Bash would offer at the end of the line.
static const char *completions(const char *line) {
    scratch_write("complete.sh",
                  text_of("source '%s/client/command/tourney.bash'\n"
                          "COMP_LINE='tourney %s' COMP_POINT=${#COMP_LINE} COMP_CWORD=0\n"
                          "COMP_WORDS=(\"${COMP_LINE##* }\")\n"
                          "_tourney '%s/tourney'; echo \"${COMPREPLY[*]}\"",
                          SOURCE_DIR, line, BIN_DIR));
    return shell("bash complete.sh");
}

Test(usage, bash_completes_commands_options_and_values) {
    cr_assert_str_eq(completions("lea"), "leaderboard\n");
    cr_assert_str_eq(completions("--json team ro"), "rotate-token\n");
    cr_assert_str_eq(completions("solve al"), "alns\n");
    cr_assert_str_eq(completions("solve alns --ti"), "--time-limit\n");
    cr_assert_str_eq(completions("solve alns -p iter"), "iterations=\n");
    cr_assert_str_eq(completions("solve alns -c practice-li"), "practice-live\n");
    cr_assert_str_eq(completions("import ai4tsp --phase "), "test validation\n");
    cr_assert_str_eq(completions("submit "), "\n");
}
