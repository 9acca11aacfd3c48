// What the rest of db/ needs from a database engine. Private to db/.
#pragma once

#include "base/spool.h"

#include <stdint.h>

typedef struct Engine Engine;
typedef struct Connection Connection;
typedef struct Statement Statement;

typedef struct {
    enum {
        VALUE_NULL,
        VALUE_INTEGER,
        VALUE_REAL,
        VALUE_TEXT,
        VALUE_BYTES,
    } type;
    union {
        int64_t integer;
        double real;
        Slice slice;
    };
} Value;

MUST_USE Engine *driver_open(const char *location, Error *error);
void driver_close(Engine *engine);

MUST_USE Connection *driver_connect(Engine *engine, bool writer, Error *error);
void driver_disconnect(Connection *connection);

// A writer's transaction excludes all other writers, in any process.
MUST_USE bool driver_begin(Connection *connection, Error *error);
MUST_USE bool driver_commit(Connection *connection, Error *error);
void driver_rollback(Connection *connection);

// Runs several statements that take no values.
MUST_USE bool driver_run_script(Connection *connection, const char *script, Error *error);

// Whether there is a table of this name or, for NULL, any table.
MUST_USE bool driver_has_table(Connection *connection, const char *name, bool *found, Error *error);

// Starts a statement with $1, $2 and so on taken from `values`, which must last until driver_reset.
// `sql` is a constant: its address finds the prepared statement the next time.
MUST_USE Statement *driver_start(Connection *connection, const char *sql, const Value *values,
                                 Error *error);
MUST_USE bool driver_next(Statement *statement, bool *has_row, Error *error);
void driver_reset(Statement *statement);

// A column of the current row. A slice lasts until the next row.
bool driver_is_null(Statement *statement, int column);
int64_t driver_integer(Statement *statement, int column);
double driver_real(Statement *statement, int column);
Slice driver_slice(Statement *statement, int column);

MUST_USE bool driver_backup(Engine *engine, Spool *copy, Error *error);

// Copies a backup to a new database, if `accept` agrees after reading it.
typedef bool BackupCheck(Connection *backup, Error *error);
MUST_USE bool driver_restore(const char *backup, const char *location, BackupCheck *accept,
                             Error *error);
