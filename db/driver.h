// What the rest of db/ needs from a database engine. Private to db/.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

typedef struct Driver Driver;

// Each is the first member of a driver's own type.
typedef struct Engine {
    const Driver *driver;
} Engine;

typedef struct Connection {
    const Driver *driver;
} Connection;

typedef struct Statement {
    const Driver *driver;
} Statement;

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

struct Driver {
    // A query for the names of the tables, oldest first.
    const char *list_tables;

    Engine *(*open)(const char *location, Error *error);
    void (*close)(Engine *engine);

    // See db_claim_name and db_name_is_claimed.
    bool (*claim)(Engine *engine, const char *name, bool *renewed, Error *error);
    bool (*is_claimed)(Connection *connection, const char *name, bool *claimed, Error *error);

    Connection *(*connect)(Engine *engine, bool writer, Error *error);
    void (*disconnect)(Connection *connection);

    // A writer's transaction excludes all other writers, in any process. A reader's is a snapshot.
    bool (*begin)(Connection *connection, Error *error);
    bool (*commit)(Connection *connection, Error *error);
    void (*rollback)(Connection *connection);

    // Runs several statements that take no values.
    bool (*run_script)(Connection *connection, const char *script, Error *error);

    // Starts a statement with $1, $2 and so on taken from `values`, which must last until `reset`.
    // A connection runs one at a time. `sql` must last as long as the connection, because its
    // address may find the prepared statement the next time.
    Statement *(*start)(Connection *connection, const char *sql, const Value *values, Error *error);
    bool (*next)(Statement *statement, bool *has_row, Error *error);
    void (*reset)(Statement *statement);

    // Of the current row. A slice lasts until the next one.
    int (*column_count)(Statement *statement);
    Value (*column)(Statement *statement, int column);
};

extern const Driver sqlite_driver;
extern const Driver postgres_driver;

// The driver for a --db location.
const Driver *driver_for(const char *location);

// A backup is a SQLite file, whichever engine it came from. These open one for reading, after
// checking that it is sound, and an empty one for writing.
MUST_USE Connection *sqlite_read_backup(const char *path, Error *error);
MUST_USE Connection *sqlite_write_backup(const char *path, Error *error);
