#include "fixture.h"

#include <sys/stat.h>

#define SAVED ".config/tourney/login.json"

CLI_SUITE(login);

static const char *role_of(const Outcome *whoami) {
    return reply_string(&whoami->printed, "role");
}

Test(login, saves_the_token_for_its_owner_alone_until_logout) {
    scratch_write("token", text_of("%s\r\n", team_token));
    expect_text(as_nobody("login %s/ <token", server.url)->out, "ants");
    struct stat status;
    cr_assert_eq(stat(scratch_path(SAVED), &status), 0);
    cr_assert_eq(status.st_mode & 0777, 0600);
    cr_assert_str_eq(role_of(as_nobody("whoami --json")), "team");
    cr_assert_str_eq(role_of(as_organiser("whoami --json")), "organiser");
    as_nobody("logout");
    cr_assert_str_eq(role_of(as_nobody("whoami --json")), "nobody");
}

Test(login, a_wrong_token_leaves_the_saved_one) {
    as_nobody("login --token %s", team_token);
    expect_exit(tourney(&server, NULL, "login --token wrong"), 4);
    expect_failure(tourney(&server, NULL, "login"), 2, "needs a token");
    cr_assert_str_eq(role_of(as_nobody("whoami --json")), "team");
}

Test(login, a_saved_token_goes_to_no_other_server) {
    as_organiser("login");
    TestServer other;
    server_start(&other, NULL);
    cr_assert_str_eq(role_of(as_nobody("whoami --json --server %s", other.url)), "nobody");
    server_stop(&other);
}

Test(login, registering_and_rotating_keep_the_saved_token_current) {
    expect_exit(tourney(&server, NULL, "register bees"), 4);
    as_organiser("registration open");
    const char *first = reply_string(&as_nobody("register bees --json")->printed, "token");
    as_nobody("team rotate-token");
    expect_exit(tourney(&server, first, "whoami"), 4);
    cr_assert_str_eq(reply_string(&as_nobody("whoami --json")->printed, "team.name"), "bees");
}

Test(login, a_damaged_file_is_named_and_can_be_replaced) {
    as_team("login");
    scratch_write(SAVED, "{\"server\":");
    expect_failure(tourney(&server, NULL, "whoami"), 3, SAVED);
    as_team("login");
    cr_assert_str_eq(role_of(as_nobody("whoami --json")), "team");
}
