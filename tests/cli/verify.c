#include "fixture.h"

#include <signal.h>

CLI_SUITE(verify);

Test(verify, a_bundle_verifies_with_no_server_once_its_secret_is_out) {
    create_cup("--mode live --samples 5");
    as_team("solve alns -c cup -p iterations=5");
    as_organiser("export cup -o early.zip");
    as_organiser("competition close cup");
    as_nobody("export cup");
    server_signal(&server, SIGTERM);

    expect_text(as_nobody("verify early.zip")->out, "NOT recomputed");
    cr_assert_not(reply_bool(&as_nobody("verify early.zip --json")->printed, "verified"));
    const Reply *verdict = &as_nobody("verify cup.zip --json")->printed;
    cr_assert(reply_bool(verdict, "verified"));
    cr_assert_eq(reply_number(verdict, "recomputed"), 1);
}

static const char forge_rank[] =
    "import zipfile\n"
    "with zipfile.ZipFile('cup.zip') as old, zipfile.ZipFile('forged.zip', 'w') as new:\n"
    "    for name in old.namelist():\n"
    "        new.writestr(name, old.read(name).replace(b'\"rank\":1', b'\"rank\":2'))\n";

Test(verify, a_difference_is_named_and_has_its_own_exit_code) {
    create_cup("");
    as_team("solve alns -c cup -p iterations=5");
    as_organiser("export cup");
    as_nobody("verify cup.zip");
    scratch_write("forge.py", forge_rank);
    expect_exit(tourney_wait(shell_start(&server, NULL, "python3 forge.py")), 0);
    expect_text(expect_failure(tourney(&server, NULL, "verify forged.zip"), 8, "1 difference")->out,
                "rank");
    scratch_write("notes.zip", "not a bundle");
    expect_failure(tourney(&server, NULL, "verify notes.zip"), 3, "notes.zip");
}
