#include "fixture.h"

#include <sys/stat.h>

CLI_SUITE(organise);

static size_t ranked(void) {
    return reply_length(&as_nobody("leaderboard cup --json")->printed, "entries");
}

static void enter(const char *token, int iterations) {
    expect_exit(tourney(&server, token, "solve alns -c cup -p iterations=%d", iterations), 0);
}

Test(organise, rules_are_set_changed_and_cleared) {
    create_cup("--title 'Spring Cup' --daily-quota 3 --closes-at 2099-01-01T02:00:00+02:00");
    const Reply *rules = &as_organiser("competition edit cup --daily-quota none --json")->printed;
    cr_assert(json_is_null(reply_find(rules, "daily_quota")));
    cr_assert_str_eq(reply_string(rules, "title"), "Spring Cup");
    expect_text(as_nobody("competition show cup")->out, "2099-01-01T00:00:00");
    expect_failure(tourney(&server, ORGANISER_TOKEN, "competition edit cup --closes-at 2099-01-01"),
                   3, "closes_at");
    expect_text(as_organiser("audit cup")->out, "competition.edit");
    as_organiser("competition delete cup");
    expect_exit(tourney(&server, NULL, "competition show cup"), 5);
}

Test(organise, instances_come_from_files_folders_and_archives) {
    mkdir(scratch_path("set"), 0700);
    as_nobody("generate --nodes 2 --seed 1 -o set/a.csv");
    as_nobody("generate --nodes 6 --seed 2 -o set/b.csv");
    as_nobody("generate --nodes 7 --seed 3 -o c.csv");
    scratch_write("set/adj-a.csv", "1,2\n0,77\n78,0\n");
    scratch_write("set/.DS_Store", "litter");
    as_organiser("competition create cup");
    expect_failure(tourney(&server, ORGANISER_TOKEN, "instances add cup set d.csv"), 1, "d.csv");
    expect_text(as_organiser("instances add cup set")->out, "Added 2 instances");
    as_organiser("instances add cup c.csv --best-known 2.5");
    expect_text(as_nobody("instances download cup a")->out, "0,77");
    as_organiser("instances remove cup b");
    as_nobody("instances download cup");
    expect_failure(tourney(&server, NULL, "instances download cup"), 1, "exists");

    as_organiser("competition create copy");
    as_organiser("instances add copy cup-instances.zip");
    const Reply *listed = &as_nobody("instances list copy --json")->printed;
    cr_assert_eq(reply_length(listed, "instances"), 2);
    cr_assert_str_eq(reply_string(listed, "instances.1.name"), "c");
}

Test(organise, a_freeze_and_a_disqualification_are_reversible) {
    create_cup("");
    as_organiser("competition freeze cup");
    enter(team_token, 3);
    cr_assert_eq(ranked(), 0);
    as_organiser("competition thaw cup");
    cr_assert_eq(ranked(), 1);
    expect_text(as_organiser("team disqualify ants --reason 'two accounts'")->out, "two accounts");
    cr_assert_eq(ranked(), 0);
    as_organiser("team reinstate ants");
    as_organiser("submission disqualify 1");
    cr_assert_eq(ranked(), 0);
    as_organiser("submission reinstate 1");
    cr_assert_eq(ranked(), 1);
    expect_failure(tourney(&server, ORGANISER_TOKEN, "team disqualify wasps"), 5, "wasps");
}

Test(organise, tables_line_up_in_any_script) {
    as_organiser("team rename ants 蟻");
    as_organiser("team create Émile");
    const char *table = as_organiser("team list")->out;
    expect_text(table, "Id  Team   Registered\n 1  蟻     2");
    expect_text(table, "\n 2  Émile  2");
}

Test(organise, submissions_are_compared_and_rescored_after_a_preview) {
    create_cup("--samples 20");
    enter(team_token, 20);
    enter(http_team(&server, "bees"), 1);
    const Reply *comparison = &as_nobody("compare 1 2 --json")->printed;
    cr_assert(reply_number(comparison, "difference") > 0);
    expect_text(as_nobody("compare 1 2")->out, "95% interval");
    const char *before = as_nobody("leaderboard cup --csv")->out;
    expect_text(before, ",bees,");
    expect_text(as_organiser("rescore cup --exact")->out, "would change");
    cr_assert_str_eq(as_nobody("leaderboard cup --csv")->out, before);
    as_organiser("rescore cup --exact --apply");
    cr_assert_eq(reply_number(&as_nobody("submission show 1 --json")->printed, "stderr"), 0);
}

Test(organise, a_private_backup_restores_the_board) {
    create_cup("");
    enter(team_token, 3);
    const char *board = as_nobody("leaderboard cup")->out;
    as_organiser("backup copy.db");
    struct stat status;
    cr_assert(stat(scratch_path("copy.db"), &status) == 0 && (status.st_mode & 0777) == 0600);
    expect_failure(tourney(&server, NULL, "restore copy.db --db tourney.db"), 1, "not restored");
    as_nobody("restore copy.db --db restored.db");

    TestServer restored;
    server_start(&restored, (const char *[]){"--db", scratch_path("restored.db"), NULL});
    cr_assert_str_eq(as_nobody("leaderboard cup --server %s", restored.url)->out, board);
    server_stop(&restored);
}

Test(organise, an_import_makes_both_competitions_or_neither) {
    scratch_write("broken.zip", "PK\3\4 and no more");
    expect_failure(tourney(&server, ORGANISER_TOKEN, "import ai4tsp --phase validation broken.zip"),
                   3, "broken.zip");
    create_cup("");
    as_nobody("instances download cup -o official.zip");
    const Outcome *run = as_organiser("import ai4tsp --phase validation official.zip --json");
    cr_assert_eq(reply_number(&run->printed, "competitions.0.seed"), 12345);
    cr_assert_str_eq(reply_string(&run->printed, "competitions.1.id"),
                     "ai4tsp-track2-validation-live");
    expect_text(as_nobody("leaderboard ai4tsp-track2-validation")->out, "10.69104");

    expect_exit(tourney(&server, ORGANISER_TOKEN, "import ai4tsp --phase validation official.zip"),
                6);
    const Outcome *listed = as_nobody("instances list ai4tsp-track2-validation --json");
    cr_assert_eq(reply_length(&listed->printed, "instances"), 3);
}

Test(organise, the_official_track_2_file_gets_its_official_score) {
    const char *archive = optional_data("ai4tsp/track2-test-instances.zip");
    const char *entry = optional_data("ai4tsp/track2-test-submission.json.gz");
    if (!archive || !entry) {
        cr_skip_test("TOURNEY_DATA lacks the Track 2 files");
    }
    archive = keep(realpath(archive, NULL));
    expect_failure(
        tourney(&server, ORGANISER_TOKEN, "import ai4tsp --phase validation '%s'", archive), 3,
        "the archive of --phase test");
    as_organiser("import ai4tsp --phase test '%s'", archive);
    const char *path = keep(realpath(entry, NULL));
    expect_text(as_team("submit '%s' --competition ai4tsp-track2-test", path)->out, "10.83759");
}
