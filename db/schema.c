#include "db/schema.h"

#include <inttypes.h>

static bool not_ours(Error *error) {
    return fail(error, ERROR_INVALID, "not a Tourney database");
}

static int count_of(const EmbeddedFile *migrations) {
    int count = 0;
    while (migrations[count].name) {
        count++;
    }
    return count;
}

const char **schema_tables(Session *session, int *count, Error *error) {
    return sql_list(session, PLAIN_SQL(session->connection->driver->list_tables), sql_read_text,
                    sizeof(const char *), count, error);
}

// An empty database is at version 0.
static bool read_version(Session *session, int latest, int64_t *version, Error *error) {
    *version = 0;
    int count = 0;
    const char **tables = schema_tables(session, &count, error);
    bool ok = tables != NULL;
    for (int i = 0; ok && i < count; i++) {
        ok = strcmp(tables[i], SCHEMA_VERSION_TABLE) != 0 ||
             sql_each(session, PLAIN_SQL("SELECT version FROM " SCHEMA_VERSION_TABLE), sql_read_int,
                      version, error);
    }
    return ok && (count == 0 || *version > 0 || not_ours(error)) &&
           (*version <= latest || fail(error, ERROR_CONFLICT,
                                       "the database has schema version %" PRId64
                                       ", from a newer Tourney; this release knows up to %d",
                                       *version, latest));
}

static bool apply(Connection *writer, const EmbeddedFile *migrations, int64_t from, int64_t to,
                  Error *error) {
    static const char start[] = "CREATE TABLE " SCHEMA_VERSION_TABLE " (version INTEGER NOT NULL);"
                                "INSERT INTO " SCHEMA_VERSION_TABLE " VALUES (0)";
    static const char advance[] = "UPDATE " SCHEMA_VERSION_TABLE " SET version = version + 1";
    const Driver *driver = writer->driver;
    if (from == 0 && !driver->run_script(writer, start, error)) {
        return false;
    }
    for (const EmbeddedFile *next = migrations + from; next < migrations + to; next++) {
        if (!driver->run_script(writer, next->content.data, error) ||
            !driver->run_script(writer, advance, error)) {
            return fail_at(error, "migration %s", next->name);
        }
    }
    return true;
}

bool schema_migrate(Connection *writer, const EmbeddedFile *migrations, Error *error) {
    Arena arena = {0};
    Session session = {.arena = &arena, .connection = writer};
    int latest = count_of(migrations);
    int64_t version = 0;
    bool ok =
        writer->driver->begin(writer, error) && read_version(&session, latest, &version, error) &&
        apply(writer, migrations, version, latest, error) && writer->driver->commit(writer, error);
    writer->driver->rollback(writer);
    arena_free(&arena);
    return ok;
}

bool schema_version(Session *session, int64_t *version, Error *error) {
    return read_version(session, count_of(migration_files), version, error) &&
           (*version > 0 || not_ours(error));
}

bool schema_create(Connection *writer, int64_t version, Error *error) {
    return apply(writer, migration_files, 0, version, error);
}
