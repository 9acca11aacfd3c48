#include "db/attempts.h"
#include "db/competitions.h"
#include "db/schema.h"
#include "db/settings.h"
#include "db/teams.h"
#include "db/usage.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

static char folder[256];
static const char *path;
static Arena arena;
static Error error;

static void set_up(void) {
    scratch_create(folder, sizeof folder);
    path = text_of("%s/test.db", folder);
}

static void tear_down(void) {
    arena_free(&arena);
    scratch_remove(folder);
}

TestSuite(database, .init = set_up, .fini = tear_down);

static Session open_session(void) {
    Session session = {.db = db_open(path, &error), .arena = &arena};
    cr_assert(session.db, "%s", error.message);
    return session;
}

static void close_session(Session *session) {
    db_end(session);
    db_close(session->db);
}

static const char *setting(Session *session) {
    const char *value = "unset";
    cr_assert(db_setting(session, "name", &value, &error));
    return value;
}

// Migrates as a release would that has these scripts after ours.
static bool migrate_with(const char *const *scripts) {
    EmbeddedFile migrations[64] = {0};
    int count = 0;
    for (; migration_files[count].name; count++) {
        migrations[count] = migration_files[count];
    }
    for (; *scripts; scripts++) {
        migrations[count++] = (EmbeddedFile){"later.sql", slice_of(*scripts)};
    }
    Engine *engine = sqlite_driver.open(path, &error);
    Connection *writer = sqlite_driver.connect(engine, true, &error);
    bool ok = schema_migrate(writer, migrations, &error);
    sqlite_driver.disconnect(writer);
    sqlite_driver.close(engine);
    return ok;
}

Test(database, a_migration_runs_once_and_its_database_is_then_refused_here) {
    Session session = open_session();
    close_session(&session);
    const char *const later[] = {"CREATE TABLE extra (x INTEGER)", NULL};
    cr_assert(migrate_with(later));
    cr_assert(migrate_with(later), "%s", error.message);
    cr_assert_null(db_open(path, &error));
    cr_assert(strstr(error.message, "from a newer Tourney"));
    cr_assert_not(db_restore(path, text_of("%s/copy.db", folder), &error));
    cr_assert(strstr(error.message, "from a newer Tourney"));
}

Test(database, a_failed_migration_changes_nothing) {
    Session session = open_session();
    cr_assert(db_begin_write(&session, &error) &&
              db_set_setting(&session, "name", "kept", &error) && db_commit(&session, &error));
    close_session(&session);
    cr_assert_not(migrate_with((const char *[]){"DELETE FROM settings", "NOT SQL", NULL}));
    cr_assert(strstr(error.message, "migration later.sql"));
    session = open_session();
    cr_assert_str_eq(setting(&session), "kept");
    close_session(&session);
}

Test(database, another_programs_database_is_refused) {
    Engine *engine = sqlite_driver.open(path, &error);
    Connection *writer = sqlite_driver.connect(engine, true, &error);
    cr_assert(sqlite_driver.run_script(writer, "CREATE TABLE photos (x INTEGER)", &error));
    sqlite_driver.disconnect(writer);
    sqlite_driver.close(engine);
    cr_assert_null(db_open(path, &error));
    cr_assert(strstr(error.message, "not a Tourney database"));
}

Test(database, a_reader_keeps_its_snapshot_and_cannot_write) {
    Session writer = open_session();
    Session reader = {.db = writer.db, .arena = &arena};
    cr_assert(db_begin_write(&writer, &error) && db_set_setting(&writer, "name", "undone", &error));
    cr_assert_str_eq(setting(&reader), "unset");
    db_end(&writer);
    cr_assert_str_eq(setting(&writer), "unset");
    cr_assert(db_begin_write(&writer, &error) && db_set_setting(&writer, "name", "new", &error) &&
              db_commit(&writer, &error));
    cr_assert_str_eq(setting(&reader), "unset");
    db_end(&reader);
    cr_assert_str_eq(setting(&reader), "new");
    cr_assert_not(db_set_setting(&reader, "name", "forbidden", &error));
    db_end(&reader);
    close_session(&writer);
}

Test(database, a_day_holds_its_midnight_but_not_the_next) {
    Session session = open_session();
    TeamRow team = {.name = "t", .folded_name = "t"};
    cr_assert(db_begin_write(&session, &error) && db_add_team(&session, &team, "hash", &error) &&
              db_save_competition(&session, &(CompetitionRow){"c", "{}", .secret = ""}, &error));
    const Instant times[] = {INSTANT_DAY - 1, INSTANT_DAY, 2 * INSTANT_DAY - 1, 2 * INSTANT_DAY};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        const AttemptRow attempt = {text_of("%zu", i), .competition = "c", .team_id = team.id,
                                    .started_at = times[i]};
        cr_assert(db_add_attempt(&session, &attempt, NULL, &error), "%s", error.message);
    }
    EntryCount count;
    cr_assert(db_count_entries(&session, "c", team.id, INSTANT_DAY, &count, &error));
    cr_assert(count.total == 4 && count.that_day == 2);
    close_session(&session);
}
