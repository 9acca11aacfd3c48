// Databases that releases wrote. Add one with each new schema, and never replace one.
#include "contest.h"

#include "db/db.h"
#include "tests/support/postgres.h"

#define SECOND_TEAM "tourney_15ba1eb0aee5973cf347455038a44019a0977c84d0c66332"

static char folder[256];

static void set_up(void) {
    scratch_create(folder, sizeof folder);
}

static void tear_down(void) {
    server_stop(&host);
    scratch_remove(folder);
}

TestSuite(stored_databases, .init = set_up, .fini = tear_down);

static void start_on_stored(const char *name) {
    Slice content = unpacked(file_content(text_of(SOURCE_DIR "/tests/data/%s", name)));
    const char *database = text_of("%s/stored.db", folder);
    Error error;
    cr_assert(slice_write_file(content, database, &error));
    if (postgres_for_all()) {
        const char *url = postgres_create(postgres_for_all());
        cr_assert(db_restore(database, url, &error), "%s", error.message);
        database = url;
    }
    server_start_on(&host, database, NULL);
}

Test(stored_databases, version_1_opens_whole) {
    start_on_stored("database-v1.db.gz");
    static const char *const modes[] = {"tour", "replay", "live"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        cr_assert_str_eq(ranking(NULL, modes[i]), "1 bench, 1 Équipe 二");
        expect_verified(modes[i], 2);
    }
    cr_assert_eq(reply_number(get_ok(NULL, "/v1/submissions/3"), "score"), 4.28);
    const Reply *next = submit_ok(SECOND_TEAM, "ai4tsp-track1-test", "1 1");
    cr_assert_str_eq(reply_string(next, "team"), "Équipe 二");
    cr_assert_eq(reply_number(next, "id"), 8);
}
