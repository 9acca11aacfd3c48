// Backup and restore. Both copy every row of every table, so they also move data between engines.
#include "db/schema.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

enum {
    MAX_COLUMNS = 64,
};

typedef struct {
    Session *target;
    const char *table;
    Buffer *insert; // written at the first row, which tells the number of columns
} TableCopy;

static void copy_row(Row *row, void *into) {
    const TableCopy *copy = into;
    int count = row->statement->driver->column_count(row->statement);
    Value values[MAX_COLUMNS];
    for (int i = 0; i < count && i < MAX_COLUMNS; i++) {
        values[i] = row_value(row, i);
    }
    if (copy->insert->size == 0) {
        buffer_printf(copy->insert, "INSERT INTO %s VALUES ($1", copy->table);
        for (int number = 2; number <= count && number <= MAX_COLUMNS; number++) {
            buffer_printf(copy->insert, ", $%d", number);
        }
        buffer_append_char(copy->insert, ')');
    }
    row->failed = !buffer_check(copy->insert, row->error) ||
                  !sql_run(copy->target, (Sql){copy->insert->data, values}, row->error);
}

static bool copy_table(Session *source, Session *target, const char *table, Error *error) {
    TableCopy copy = {target, table, arena_buffer(target->arena, error)};
    Buffer *select = arena_buffer(source->arena, error);
    if (!copy.insert || !select) {
        return false;
    }
    buffer_printf(select, "SELECT * FROM %s", table);
    return (buffer_check(select, error) &&
            sql_each(source, PLAIN_SQL(select->data), copy_row, &copy, error)) ||
           fail_at(error, "table %s", table);
}

// A table refers only to older ones, so copying them in order satisfies every foreign key.
static bool copy_tables(Session *source, Session *target, int64_t version, Error *error) {
    int count = 0;
    if (!schema_tables(target, &count, error)) {
        return false;
    }
    if (count > 0) {
        return fail(error, ERROR_CONFLICT,
                    "it has tables already, and a restore overwrites nothing");
    }
    const char **tables = schema_create(target->connection, version, error)
                              ? schema_tables(target, &count, error)
                              : NULL;
    bool ok = tables != NULL;
    for (int i = 0; ok && i < count; i++) {
        ok = strcmp(tables[i], SCHEMA_VERSION_TABLE) == 0 ||
             copy_table(source, target, tables[i], error);
    }
    return ok;
}

// Takes over `target`, which may be NULL after a failure. All is written, or nothing.
static bool copy_database(Session *source, int64_t version, Connection *target, Error *error) {
    if (!target) {
        return false;
    }
    const Driver *driver = target->driver;
    Session session = {.arena = source->arena, .connection = target};
    bool ok = driver->begin(target, error) && copy_tables(source, &session, version, error) &&
              driver->commit(target, error);
    driver->disconnect(target);
    return ok;
}

static bool back_up(Session *source, Spool *copy, Error *error) {
    char path[PATH_MAX];
    int file = temporary_file(path, error);
    if (file < 0) {
        return false;
    }
    close(file);
    int64_t version = 0;
    bool ok = schema_version(source, &version, error) &&
              copy_database(source, version, sqlite_write_backup(path, error), error) &&
              spool_open_file(copy, path, error);
    unlink(path);
    return ok;
}

// On a connection of its own, because the copy's statements do not outlive the arena.
bool db_backup(Session *session, Spool *copy, Error *error) {
    db_end(session);
    Session source = {.arena = session->arena, .connection = db_connect_alone(session->db, error)};
    if (!source.connection) {
        return false;
    }
    const Driver *driver = source.connection->driver;
    bool ok = driver->begin(source.connection, error) && back_up(&source, copy, error);
    driver->disconnect(source.connection);
    return ok;
}

static bool restore_to_file(Session *source, int64_t version, const char *path, Error *error) {
    char log[PATH_MAX];
    snprintf(log, sizeof log, "%s-wal", path);
    if (access(path, F_OK) == 0 || access(log, F_OK) == 0) {
        return fail(error, ERROR_CONFLICT,
                    "it or its -wal file exists, and a restore overwrites nothing");
    }
    int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0) {
        return fail_errno(error, "cannot create it");
    }
    close(file);
    bool ok = copy_database(source, version, sqlite_write_backup(path, error), error);
    if (!ok) {
        unlink(path);
    }
    return ok;
}

static bool restore_to(Session *source, int64_t version, const char *location, Error *error) {
    const Driver *driver = driver_for(location);
    if (driver == &sqlite_driver) {
        return restore_to_file(source, version, location, error);
    }
    Engine *engine = driver->open(location, error);
    if (!engine) {
        return false;
    }
    bool ok = copy_database(source, version, driver->connect(engine, true, error), error);
    driver->close(engine);
    return ok;
}

bool db_restore(const char *backup, const char *location, Error *error) {
    Arena arena = {0};
    Session source = {.arena = &arena, .connection = sqlite_read_backup(backup, error)};
    if (!source.connection) {
        return fail_at(error, "%s", backup);
    }
    int64_t version = 0;
    bool readable =
        sqlite_driver.begin(source.connection, error) && schema_version(&source, &version, error);
    bool ok = readable && restore_to(&source, version, location, error);
    sqlite_driver.disconnect(source.connection);
    arena_free(&arena);
    return ok || fail_at(error, "%s", readable ? db_location_name(location) : backup);
}
