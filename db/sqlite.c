// The SQLite driver: write-ahead log, a sync at every commit, and one process to a file.
#include "db/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    MAX_STATEMENTS = 128,
    BUSY_TIMEOUT_MS = 10000,
};

struct Engine {
    char path[PATH_MAX];
    int lock; // closing it would drop SQLite's own locks, so it outlives every connection
};

struct Statement {
    const char *sql;
    sqlite3_stmt *handle;
};

struct Connection {
    sqlite3 *handle;
    bool writer;
    int statement_count;
    Statement statements[MAX_STATEMENTS];
};

static bool failure(sqlite3 *handle, Error *error) {
    int code = sqlite3_errcode(handle) & 0xff;
    // sqlite3_system_errno is not set by a failed commit, but errno still is.
    bool no_room = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    if (code == SQLITE_FULL || (code == SQLITE_IOERR && no_room)) {
        return fail(error, ERROR_STORAGE_FULL, "the server's disk is full; nothing was stored");
    }
    bool passing = code == SQLITE_BUSY || code == SQLITE_NOMEM;
    return fail(error, passing ? ERROR_UNAVAILABLE : ERROR_INTERNAL, "database: %s",
                sqlite3_errmsg(handle));
}

static bool check_is_file(const char *location, Error *error) {
    return !strstr(location, "://") ||
           fail(error, ERROR_INVALID, "this release keeps its data in a SQLite file, not at a URL");
}

static bool lock_file(Engine *engine, const char *location, Error *error) {
    engine->lock = open(location, O_RDWR | O_CREAT | O_CLOEXEC, 0600); // it holds secrets
    if (engine->lock < 0 || !realpath(location, engine->path)) {
        return fail_errno(error, "%s", location);
    }
    return flock(engine->lock, LOCK_EX | LOCK_NB) == 0 ||
           fail(error, ERROR_CONFLICT, "%s: another tourneyd is using it", location);
}

Engine *driver_open(const char *location, Error *error) {
    Engine *engine = check_is_file(location, error) ? allocate(1, sizeof *engine, error) : NULL;
    if (engine && !lock_file(engine, location, error)) {
        driver_close(engine);
        return NULL;
    }
    return engine;
}

void driver_close(Engine *engine) {
    if (engine && engine->lock >= 0) {
        close(engine->lock);
    }
    free(engine);
}

static Connection *connect_to(const char *path, int flags, const char *settings, Error *error) {
    Connection *connection = allocate(1, sizeof *connection, error);
    if (!connection) {
        return NULL;
    }
    int status = sqlite3_open_v2(path, &connection->handle, flags | SQLITE_OPEN_NOMUTEX, NULL);
    if (status != SQLITE_OK ||
        sqlite3_busy_timeout(connection->handle, BUSY_TIMEOUT_MS) != SQLITE_OK ||
        sqlite3_exec(connection->handle, settings, NULL, NULL, NULL) != SQLITE_OK) {
        failure(connection->handle, error);
        driver_disconnect(connection);
        return NULL;
    }
    return connection;
}

Connection *driver_connect(Engine *engine, bool writer, Error *error) {
    const char *settings = writer ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                    "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608"
                                  : "PRAGMA query_only = ON; PRAGMA cache_size = -4096";
    Connection *connection = connect_to(engine->path, SQLITE_OPEN_READWRITE, settings, error);
    if (connection) {
        connection->writer = writer;
    }
    return connection;
}

void driver_disconnect(Connection *connection) {
    if (!connection) {
        return;
    }
    for (int i = 0; i < connection->statement_count; i++) {
        sqlite3_finalize(connection->statements[i].handle);
    }
    sqlite3_close(connection->handle);
    free(connection);
}

static Statement *prepare(Connection *connection, const char *sql, Error *error) {
    for (int i = 0; i < connection->statement_count; i++) {
        if (connection->statements[i].sql == sql) {
            return &connection->statements[i];
        }
    }
    if (connection->statement_count == MAX_STATEMENTS) {
        error_set(error, ERROR_INTERNAL, "database: more than %d statements", MAX_STATEMENTS);
        return NULL;
    }
    Statement *statement = &connection->statements[connection->statement_count];
    if (sqlite3_prepare_v3(connection->handle, sql, -1, SQLITE_PREPARE_PERSISTENT,
                           &statement->handle, NULL) != SQLITE_OK) {
        failure(connection->handle, error);
        return NULL;
    }
    statement->sql = sql;
    connection->statement_count++;
    return statement;
}

static int bind(sqlite3_stmt *handle, int index, const Value *value) {
    switch (value->type) {
    case VALUE_INTEGER:
        return sqlite3_bind_int64(handle, index, value->integer);
    case VALUE_REAL:
        return sqlite3_bind_double(handle, index, value->real);
    case VALUE_TEXT:
        return sqlite3_bind_text64(handle, index, value->slice.data, value->slice.size,
                                   SQLITE_STATIC, SQLITE_UTF8);
    case VALUE_BYTES:
        return sqlite3_bind_blob64(handle, index, value->slice.size ? value->slice.data : "",
                                   value->slice.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(handle, index);
    }
}

Statement *driver_start(Connection *connection, const char *sql, const Value *values,
                        Error *error) {
    Statement *statement = prepare(connection, sql, error);
    int count = statement && values ? sqlite3_bind_parameter_count(statement->handle) : 0;
    for (int index = 1; index <= count; index++) {
        // To SQLite "$2" is a name, and its index depends on where it first appears.
        long number = strtol(sqlite3_bind_parameter_name(statement->handle, index) + 1, NULL, 10);
        if (bind(statement->handle, index, &values[number - 1]) != SQLITE_OK) {
            failure(connection->handle, error);
            return NULL;
        }
    }
    return statement;
}

bool driver_next(Statement *statement, bool *has_row, Error *error) {
    errno = 0;
    int status = sqlite3_step(statement->handle);
    *has_row = status == SQLITE_ROW;
    return *has_row || status == SQLITE_DONE ||
           failure(sqlite3_db_handle(statement->handle), error);
}

void driver_reset(Statement *statement) {
    sqlite3_reset(statement->handle);
    sqlite3_clear_bindings(statement->handle);
}

bool driver_is_null(Statement *statement, int column) {
    return sqlite3_column_type(statement->handle, column) == SQLITE_NULL;
}

int64_t driver_integer(Statement *statement, int column) {
    return sqlite3_column_int64(statement->handle, column);
}

double driver_real(Statement *statement, int column) {
    return sqlite3_column_double(statement->handle, column);
}

Slice driver_slice(Statement *statement, int column) {
    const char *data = sqlite3_column_blob(statement->handle, column);
    return (Slice){data ? data : "", (size_t)sqlite3_column_bytes(statement->handle, column)};
}

static bool run(Connection *connection, const char *sql, const Value *values, bool *has_row,
                Error *error) {
    Statement *statement = driver_start(connection, sql, values, error);
    if (!statement) {
        return false;
    }
    bool ok = driver_next(statement, has_row ? has_row : &(bool){false}, error);
    driver_reset(statement);
    return ok;
}

bool driver_begin(Connection *connection, Error *error) {
    return run(connection, connection->writer ? "BEGIN IMMEDIATE" : "BEGIN", NULL, NULL, error);
}

bool driver_commit(Connection *connection, Error *error) {
    return run(connection, "COMMIT", NULL, NULL, error);
}

void driver_rollback(Connection *connection) {
    if (!sqlite3_get_autocommit(connection->handle)) {
        Error ignored; // if this fails, so does the next driver_begin
        run(connection, "ROLLBACK", NULL, NULL, &ignored);
    }
}

bool driver_run_script(Connection *connection, const char *script, Error *error) {
    return sqlite3_exec(connection->handle, script, NULL, NULL, NULL) == SQLITE_OK ||
           failure(connection->handle, error);
}

static Value text_value(const char *text) {
    return text ? (Value){.type = VALUE_TEXT, .slice = slice_of(text)} : (Value){0};
}

bool driver_has_table(Connection *connection, const char *name, bool *found, Error *error) {
    Value value = text_value(name);
    return run(connection,
               "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = COALESCE($1, name)",
               &value, found, error);
}

// `path` must be an empty file.
static bool copy_into(Connection *source, const char *path, Error *error) {
    Value value = text_value(path);
    return run(source, "VACUUM INTO $1", &value, NULL, error);
}

bool driver_backup(Engine *engine, Spool *copy, Error *error) {
    char path[PATH_MAX + sizeof "-backup-XXXXXX"];
    snprintf(path, sizeof path, "%s-backup-XXXXXX", engine->path);
    int file = mkostemp(path, O_CLOEXEC);
    if (file < 0) {
        return fail_errno(error, "creating a backup");
    }
    close(file);
    Connection *source = connect_to(engine->path, SQLITE_OPEN_READONLY, "", error);
    bool ok = source && copy_into(source, path, error) && spool_open_file(copy, path, error);
    driver_disconnect(source);
    unlink(path);
    return ok;
}

static bool check_integrity(Connection *connection, Error *error) {
    bool sound = false;
    return run(connection, "SELECT 1 FROM pragma_integrity_check WHERE integrity_check = 'ok'",
               NULL, &sound, error) &&
           (sound || fail(error, ERROR_INVALID, "the file is damaged"));
}

static bool copy_to_new_file(Connection *source, const char *path, Error *error) {
    char log[PATH_MAX];
    snprintf(log, sizeof log, "%s-wal", path);
    if (access(path, F_OK) == 0 || access(log, F_OK) == 0) {
        return fail(error, ERROR_CONFLICT,
                    "%s or its -wal file exists, and a restore overwrites nothing", path);
    }
    int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (file < 0) {
        return fail_errno(error, "%s", path);
    }
    bool ok = copy_into(source, path, error) && (fsync(file) == 0 || fail_errno(error, "%s", path));
    close(file);
    if (!ok) {
        unlink(path);
    }
    return ok;
}

bool driver_restore(const char *backup, const char *location, BackupCheck *accept, Error *error) {
    if (!check_is_file(location, error)) {
        return false;
    }
    Connection *source = connect_to(backup, SQLITE_OPEN_READONLY, "", error);
    bool usable = source && check_integrity(source, error) && accept(source, error);
    bool ok = usable ? copy_to_new_file(source, location, error) : fail_at(error, "%s", backup);
    driver_disconnect(source);
    return ok;
}
