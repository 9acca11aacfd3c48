// Running statements in a session. Private to db/.
#pragma once

#include "db/db.h"
#include "db/driver.h"

#include <math.h>

// A statement and its values: SQL("SELECT name FROM teams WHERE id = $1", sql_int(id)).
typedef struct {
    const char *text;
    const Value *values;
} Sql;

#define SQL(text, ...) ((Sql){text, (const Value[]){__VA_ARGS__}})
#define PLAIN_SQL(text) ((Sql){text, NULL})

static inline Value sql_int(int64_t integer) {
    return (Value){.type = VALUE_INTEGER, .integer = integer};
}

// NaN becomes NULL.
static inline Value sql_real(double real) {
    return isnan(real) ? (Value){0} : (Value){.type = VALUE_REAL, .real = real};
}

static inline Value sql_text(const char *text) {
    return text ? (Value){.type = VALUE_TEXT, .slice = slice_of(text)} : (Value){0};
}

static inline Value sql_bytes(Slice bytes) {
    return (Value){.type = VALUE_BYTES, .slice = bytes};
}

// The current row of a query.
typedef struct {
    Statement *statement;
    Arena *arena;
    Error *error;
    bool failed; // set it to stop the query, with `error` filled
} Row;

// The value in place: a slice lasts until the next row.
Value row_value(const Row *row, int column);

// NULL gives 0, NaN, NULL and no bytes. The session's arena owns text and bytes.
int64_t row_int(const Row *row, int column);
double row_real(const Row *row, int column);
const char *row_text(Row *row, int column);
Slice row_bytes(Row *row, int column);

typedef void RowReader(Row *row, void *into);

// Reads a row of one whole number into an int64_t, or of one text into a const char *.
RowReader sql_read_int;
RowReader sql_read_text;

// Calls read(row, into) for each row. If there is none, `into` stays as it is.
MUST_USE bool sql_each(Session *session, Sql sql, RowReader *read, void *into, Error *error);

// Reads the rows into an array in the session's arena. It is NULL only on failure.
MUST_USE void *sql_list(Session *session, Sql sql, RowReader *read, size_t item_size, int *count,
                        Error *error);

// Runs a statement that gives no rows.
MUST_USE bool sql_run(Session *session, Sql sql, Error *error);

// The session's connection, in a new snapshot if it had none.
MUST_USE Connection *session_connection(Session *session, Error *error);

// A reader outside the pool, which the caller disconnects.
MUST_USE Connection *db_connect_alone(Db *db, Error *error);
