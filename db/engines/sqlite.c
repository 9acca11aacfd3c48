// The SQLite driver: write-ahead log, a sync at every commit, and one process to a file.
#include "db/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    MAX_STATEMENTS = 128,
    BUSY_TIMEOUT_MS = 10000,
};

typedef struct {
    Engine base;
    char path[PATH_MAX];
    int lock; // closing it would drop SQLite's own locks, so it outlives every connection
} File;

typedef struct {
    Statement base;
    const char *sql;
    sqlite3_stmt *handle;
} Prepared;

typedef struct {
    Connection base;
    sqlite3 *handle;
    bool writer;
    int statement_count;
    Prepared statements[MAX_STATEMENTS];
} Link;

static sqlite3_stmt *handle_of(Statement *statement) {
    return ((Prepared *)statement)->handle;
}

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

static bool lock_file(File *file, const char *location, Error *error) {
    file->lock = open(location, O_RDWR | O_CREAT | O_CLOEXEC, 0600); // it holds secrets
    if (file->lock < 0 || !realpath(location, file->path)) {
        return fail_errno(error, "cannot open it");
    }
    return flock(file->lock, LOCK_EX | LOCK_NB) == 0 ||
           fail(error, ERROR_CONFLICT, "another tourneyd is using it");
}

static void close_file(Engine *engine) {
    File *file = (File *)engine;
    if (file->lock >= 0) {
        close(file->lock);
    }
    free(file);
}

static Engine *open_file(const char *location, Error *error) {
    File *file = allocate(1, sizeof *file, error);
    if (!file) {
        return NULL;
    }
    file->base.driver = &sqlite_driver;
    if (!lock_file(file, location, error)) {
        close_file(&file->base);
        return NULL;
    }
    return &file->base;
}

// The lock on the file already keeps every other server out.
static bool claim(Engine *engine, const char *name, bool *renewed, Error *error) {
    (void)engine, (void)name, (void)error;
    *renewed = false;
    return true;
}

static bool is_claimed(Connection *connection, const char *name, bool *claimed, Error *error) {
    (void)connection, (void)name, (void)error;
    *claimed = false;
    return true;
}

static void disconnect(Connection *connection) {
    Link *link = (Link *)connection;
    for (int i = 0; i < link->statement_count; i++) {
        sqlite3_finalize(link->statements[i].handle);
    }
    sqlite3_close(link->handle);
    free(link);
}

static Connection *connect_to(const char *path, int flags, bool writer, const char *settings,
                              Error *error) {
    Link *link = allocate(1, sizeof *link, error);
    if (!link) {
        return NULL;
    }
    link->base.driver = &sqlite_driver;
    link->writer = writer;
    int status = sqlite3_open_v2(path, &link->handle, flags | SQLITE_OPEN_NOMUTEX, NULL);
    if (status != SQLITE_OK || sqlite3_busy_timeout(link->handle, BUSY_TIMEOUT_MS) != SQLITE_OK ||
        sqlite3_exec(link->handle, settings, NULL, NULL, NULL) != SQLITE_OK) {
        failure(link->handle, error);
        disconnect(&link->base);
        return NULL;
    }
    return &link->base;
}

static Connection *connect_to_file(Engine *engine, bool writer, Error *error) {
    const char *settings = writer ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                    "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 8388608"
                                  : "PRAGMA query_only = ON; PRAGMA cache_size = -8192";
    return connect_to(((File *)engine)->path, SQLITE_OPEN_READWRITE, writer, settings, error);
}

static Prepared *prepare(Link *link, const char *sql, Error *error) {
    for (int i = 0; i < link->statement_count; i++) {
        if (link->statements[i].sql == sql) {
            return &link->statements[i];
        }
    }
    if (link->statement_count == MAX_STATEMENTS) {
        error_set(error, ERROR_INTERNAL, "database: more than %d statements", MAX_STATEMENTS);
        return NULL;
    }
    Prepared *prepared = &link->statements[link->statement_count];
    *prepared = (Prepared){{&sqlite_driver}, sql, NULL};
    if (sqlite3_prepare_v3(link->handle, sql, -1, SQLITE_PREPARE_PERSISTENT, &prepared->handle,
                           NULL) != SQLITE_OK) {
        failure(link->handle, error);
        return NULL;
    }
    link->statement_count++;
    return prepared;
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

static Statement *start(Connection *connection, const char *sql, const Value *values,
                        Error *error) {
    Link *link = (Link *)connection;
    Prepared *prepared = prepare(link, sql, error);
    if (!prepared) {
        return NULL;
    }
    int count = values ? sqlite3_bind_parameter_count(prepared->handle) : 0;
    for (int index = 1; index <= count; index++) {
        // To SQLite "$2" is a name, and its index depends on where it first appears.
        long number = strtol(sqlite3_bind_parameter_name(prepared->handle, index) + 1, NULL, 10);
        if (bind(prepared->handle, index, &values[number - 1]) != SQLITE_OK) {
            failure(link->handle, error);
            return NULL;
        }
    }
    return &prepared->base;
}

static bool next(Statement *statement, bool *has_row, Error *error) {
    errno = 0;
    int status = sqlite3_step(handle_of(statement));
    *has_row = status == SQLITE_ROW;
    return *has_row || status == SQLITE_DONE ||
           failure(sqlite3_db_handle(handle_of(statement)), error);
}

static void reset(Statement *statement) {
    sqlite3_reset(handle_of(statement));
    sqlite3_clear_bindings(handle_of(statement));
}

static int column_count(Statement *statement) {
    return sqlite3_column_count(handle_of(statement));
}

static Value column_value(Statement *statement, int column) {
    sqlite3_value *value = sqlite3_column_value(handle_of(statement), column);
    int type = sqlite3_value_type(value);
    switch (type) {
    case SQLITE_INTEGER:
        return (Value){VALUE_INTEGER, .integer = sqlite3_value_int64(value)};
    case SQLITE_FLOAT:
        return (Value){VALUE_REAL, .real = sqlite3_value_double(value)};
    case SQLITE_NULL:
        return (Value){0};
    default:
        break;
    }
    const char *data = sqlite3_value_blob(value);
    return (Value){type == SQLITE_TEXT ? VALUE_TEXT : VALUE_BYTES,
                   .slice = {data ? data : "", (size_t)sqlite3_value_bytes(value)}};
}

static bool run(Connection *connection, const char *sql, bool *has_row, Error *error) {
    Statement *statement = start(connection, sql, NULL, error);
    if (!statement) {
        return false;
    }
    bool ok = next(statement, has_row ? has_row : &(bool){false}, error);
    reset(statement);
    return ok;
}

static bool begin(Connection *connection, Error *error) {
    return run(connection, ((Link *)connection)->writer ? "BEGIN IMMEDIATE" : "BEGIN", NULL, error);
}

static bool commit(Connection *connection, Error *error) {
    return run(connection, "COMMIT", NULL, error);
}

static void rollback(Connection *connection) {
    if (!sqlite3_get_autocommit(((Link *)connection)->handle)) {
        Error ignored; // if this fails, so does the next begin
        run(connection, "ROLLBACK", NULL, &ignored);
    }
}

static bool run_script(Connection *connection, const char *script, Error *error) {
    sqlite3 *handle = ((Link *)connection)->handle;
    return sqlite3_exec(handle, script, NULL, NULL, NULL) == SQLITE_OK || failure(handle, error);
}

Connection *sqlite_read_backup(const char *path, Error *error) {
    static const char check[] = "SELECT 1 FROM pragma_integrity_check WHERE integrity_check = 'ok'";
    Connection *connection = connect_to(path, SQLITE_OPEN_READONLY, false, "", error);
    bool sound = false;
    if (connection && !(run(connection, check, &sound, error) &&
                        (sound || fail(error, ERROR_INVALID, "the file is damaged")))) {
        disconnect(connection);
        return NULL;
    }
    return connection;
}

Connection *sqlite_write_backup(const char *path, Error *error) {
    return connect_to(path, SQLITE_OPEN_READWRITE, true, "PRAGMA synchronous = FULL", error);
}

const Driver sqlite_driver = {
    .list_tables = "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY rowid",
    .open = open_file,
    .close = close_file,
    .claim = claim,
    .is_claimed = is_claimed,
    .connect = connect_to_file,
    .disconnect = disconnect,
    .begin = begin,
    .commit = commit,
    .rollback = rollback,
    .run_script = run_script,
    .start = start,
    .next = next,
    .reset = reset,
    .column_count = column_count,
    .column = column_value,
};
