// The commands of docs/organising.md work as typed.
#include "tests/support/command.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <unistd.h>

#define ARCHIVE "track2-test-instances.zip"

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(organising_guide, .init = set_up, .fini = tear_down);

// Runs the guide's sh blocks that need the official archive, or those that do not.
static const Outcome *run_guide(bool with_archive) {
    static const char opening[] = "```sh\n";
    Buffer script = {0};
    const char *rest = file_content(SOURCE_DIR "/docs/organising.md").data;
    while ((rest = strstr(rest, opening))) {
        rest += strlen(opening);
        size_t size = (size_t)(strstr(rest, "```") - rest);
        if ((memmem(rest, size, ARCHIVE, strlen(ARCHIVE)) != NULL) == with_archive) {
            buffer_append(&script, rest, size);
        }
    }
    Error error;
    cr_assert(
        slice_write_file(buffer_slice(&script), text_of("%s/guide.sh", server.folder), &error));
    buffer_free(&script);
    const char *command = "PATH='" BIN_DIR "':$PATH sh -ex guide.sh";
    return expect_exit(tourney_wait(shell_start(&server, ORGANISER_TOKEN, command)), 0);
}

Test(organising_guide, a_competition_runs_from_creation_to_verification) {
    run_guide(false);
    const Reply *board = http_get(&server, NULL, "/v1/competitions/spring/leaderboard");
    cr_assert_str_eq(reply_string(board, "entries.0.team"), "Night owls");
    cr_assert_eq(reply_number(board, "entries.0.covered"), 5);
    cr_assert(strstr(file_content(text_of("%s/spring.csv", server.folder)).data, "1,Night owls,"));
    cr_assert_eq(access(text_of("%s/restored.db", server.folder), R_OK), 0);
}

Test(organising_guide, the_official_archive_imports) {
    const char *archive = optional_data("ai4tsp/" ARCHIVE);
    if (!archive) {
        cr_skip_test("the files of 2021 are not in TOURNEY_DATA");
    }
    Error error;
    cr_assert(
        slice_write_file(file_content(archive), text_of("%s/" ARCHIVE, server.folder), &error));
    cr_assert(strstr(run_guide(true)->out, "10.77341"));
}
