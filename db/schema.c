#include "db/schema.h"

#include <inttypes.h>

static bool not_ours(Error *error) {
    return fail(error, ERROR_INVALID, "not a Tourney database");
}

// An empty database is at version 0.
static bool read_version(Connection *connection, int64_t *version, Error *error) {
    bool ours = false;
    bool used = false;
    *version = 0;
    if (!driver_has_table(connection, "tourney_schema", &ours, error) ||
        !driver_has_table(connection, NULL, &used, error)) {
        return false;
    }
    if (!ours) {
        return !used || not_ours(error);
    }
    Statement *query = driver_start(connection, "SELECT version FROM tourney_schema", NULL, error);
    if (!query) {
        return false;
    }
    bool has_row = false;
    bool ok = driver_next(query, &has_row, error);
    *version = has_row ? driver_integer(query, 0) : 0;
    driver_reset(query);
    return ok && (*version > 0 || not_ours(error));
}

static bool check_known(int64_t version, const EmbeddedFile *migrations, Error *error) {
    int latest = 0;
    while (migrations[latest].name) {
        latest++;
    }
    return version <= latest || fail(error, ERROR_CONFLICT,
                                     "the database has schema version %" PRId64
                                     ", from a newer Tourney; this release knows up to %d",
                                     version, latest);
}

static bool apply_from(Connection *writer, const EmbeddedFile *migrations, int64_t version,
                       Error *error) {
    static const char start[] = "CREATE TABLE tourney_schema (version INTEGER NOT NULL);"
                                "INSERT INTO tourney_schema VALUES (0)";
    if (version == 0 && !driver_run_script(writer, start, error)) {
        return false;
    }
    for (const EmbeddedFile *next = migrations + version; next->name; next++) {
        if (!driver_run_script(writer, next->content.data, error) ||
            !driver_run_script(writer, "UPDATE tourney_schema SET version = version + 1", error)) {
            return fail_at(error, "migration %s", next->name);
        }
    }
    return true;
}

bool schema_migrate(Connection *writer, const EmbeddedFile *migrations, Error *error) {
    int64_t version = 0;
    bool ok = driver_begin(writer, error) && read_version(writer, &version, error) &&
              check_known(version, migrations, error) &&
              apply_from(writer, migrations, version, error) && driver_commit(writer, error);
    driver_rollback(writer);
    return ok;
}

bool schema_check(Connection *connection, Error *error) {
    int64_t version = 0;
    return read_version(connection, &version, error) && (version > 0 || not_ours(error)) &&
           check_known(version, migration_files, error);
}
