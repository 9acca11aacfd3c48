// The PostgreSQL driver.
//
// Writers of all servers take one advisory lock, and so run one at a time as they do in SQLite.
// Values travel in binary, so that a score keeps every bit, and rows arrive one by one, so that a
// large file is never in memory whole. A connection that has died is replaced when its next
// transaction begins, which is all that a restart of the database takes.
#include "db/driver.h"

#include <endian.h>
#include <libpq-fe.h>
#include <stdlib.h>

#define WRITER_LOCK "1953461618" // "tour": any number that other users of the database do not take
#define NAME_LOCK "1953461618, hashtext($1)" // two-part keys are a space of their own

// The server's keepalives free the locks of a machine that has vanished, within half a minute.
#define SETTINGS                                                                                  \
    "SET synchronous_commit = on; SET client_min_messages = error; SET tcp_keepalives_idle = 10;" \
    "SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"

enum {
    MAX_VALUES = 64,
    BINARY = 1,
    // The fixed numbers of built-in types, from pg_type.
    TYPE_BYTEA = 17,
    TYPE_INT8 = 20,
    TYPE_INT4 = 23,
    TYPE_TEXT = 25,
    TYPE_FLOAT8 = 701,
};

typedef struct {
    Engine base;
    char *url;
    Connection *claimer; // holds the server's name; NULL until that is claimed
} Cluster;

typedef struct {
    Statement base;
    PGconn *handle;
    PGresult *row;
} Query;

typedef struct {
    Connection base;
    bool writer;
    Query query;
} Link;

static PGconn *handle_of(Connection *connection) {
    return ((Link *)connection)->query.handle;
}

static bool failure(PGconn *handle, const PGresult *result, Error *error) {
    const char *state = result ? PQresultErrorField(result, PG_DIAG_SQLSTATE) : NULL;
    const char *message =
        state ? PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY) : PQerrorMessage(handle);
    if (state && strcmp(state, "53100") == 0) {
        return fail(error, ERROR_STORAGE_FULL, "the database's disk is full; nothing was stored");
    }
    if (state && strcmp(state, "22021") == 0) {
        return fail(error, ERROR_MALFORMED, "a name in the request is not UTF-8 text");
    }
    // Classes 08, 53 and 57 are a lost connection, scarce resources and a shutdown.
    bool passing = !state || strncmp(state, "08", 2) == 0 || strncmp(state, "53", 2) == 0 ||
                   strncmp(state, "57", 2) == 0;
    error_set(error, passing ? ERROR_UNAVAILABLE : ERROR_INTERNAL, "database: %.*s",
              (int)strcspn(message, "\n"), message);
    error->retry_after = passing;
    return false;
}

static bool run_script(Connection *connection, const char *script, Error *error) {
    PGresult *result = PQexec(handle_of(connection), script);
    ExecStatusType status = PQresultStatus(result);
    bool ok = status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK ||
              failure(handle_of(connection), result, error);
    PQclear(result);
    return ok;
}

static bool configure(Connection *connection, Error *error) {
    PGconn *handle = handle_of(connection);
    return PQstatus(handle) == CONNECTION_OK ? run_script(connection, SETTINGS, error)
                                             : failure(handle, NULL, error);
}

static void ignore_notice(void *context, const char *message) {
    (void)context, (void)message;
}

static void disconnect(Connection *connection) {
    PQfinish(handle_of(connection));
    free(connection);
}

static Connection *connect_to_cluster(Engine *engine, bool writer, Error *error) {
    // The URL comes last, so that it can override the rest.
    static const char *const keys[] = {"connect_timeout",
                                       "tcp_user_timeout",
                                       "keepalives_idle",
                                       "client_encoding",
                                       "application_name",
                                       "dbname",
                                       NULL};
    const char *values[] = {"10", "30000", "10", "UTF8", "tourneyd", ((Cluster *)engine)->url,
                            NULL};
    Link *link = allocate(1, sizeof *link, error);
    if (!link) {
        return NULL;
    }
    *link = (Link){{&postgres_driver},
                   writer,
                   {{&postgres_driver}, PQconnectdbParams(keys, values, true), NULL}};
    PQsetNoticeProcessor(link->query.handle, ignore_notice, NULL);
    if (!configure(&link->base, error)) {
        disconnect(&link->base);
        return NULL;
    }
    return &link->base;
}

static bool begin(Connection *connection, Error *error) {
    const char *script =
        ((Link *)connection)->writer
            ? "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(" WRITER_LOCK ")"
            : "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
    if (run_script(connection, script, error)) {
        return true;
    }
    PQreset(handle_of(connection));
    return configure(connection, error) && run_script(connection, script, error);
}

static bool commit(Connection *connection, Error *error) {
    // COMMIT would report success, and roll back.
    if (PQtransactionStatus(handle_of(connection)) == PQTRANS_INERROR) {
        return fail(error, ERROR_INTERNAL, "database: a statement of the transaction failed");
    }
    return run_script(connection, "COMMIT", error) ||
           fail_at(error, "the commit was not confirmed; send the same request again");
}

static void rollback(Connection *connection) {
    if (PQtransactionStatus(handle_of(connection)) != PQTRANS_IDLE) {
        PQclear(PQexec(handle_of(connection), "ROLLBACK"));
    }
}

static int count_values(const char *sql) {
    long count = 0;
    for (const char *at = strchr(sql, '$'); at; at = strchr(at + 1, '$')) {
        long number = strtol(at + 1, NULL, 10);
        count = number > count ? number : count;
    }
    return count < MAX_VALUES ? (int)count : MAX_VALUES;
}

static Statement *start(Connection *connection, const char *sql, const Value *values,
                        Error *error) {
    static const Oid type_of[] = {[VALUE_NULL] = 0,
                                  [VALUE_INTEGER] = TYPE_INT8,
                                  [VALUE_REAL] = TYPE_FLOAT8,
                                  [VALUE_TEXT] = TYPE_TEXT,
                                  [VALUE_BYTES] = TYPE_BYTEA};
    Oid types[MAX_VALUES];
    uint64_t numbers[MAX_VALUES];
    const char *data[MAX_VALUES];
    int sizes[MAX_VALUES];
    int formats[MAX_VALUES];
    int count = values ? count_values(sql) : 0;
    for (int i = 0; i < count; i++) {
        const Value *value = &values[i];
        Slice bytes = {0};
        if (value->type == VALUE_INTEGER || value->type == VALUE_REAL) {
            numbers[i] = htobe64((uint64_t)value->integer); // a real's bits, through the union
            bytes = (Slice){(const char *)&numbers[i], sizeof numbers[i]};
        } else if (value->type != VALUE_NULL) {
            bytes = value->slice.size ? value->slice : slice_of("");
        }
        types[i] = type_of[value->type];
        data[i] = bytes.data;
        sizes[i] = (int)bytes.size;
        formats[i] = BINARY;
    }
    Query *query = &((Link *)connection)->query;
    if (!PQsendQueryParams(query->handle, sql, count, types, data, sizes, formats, BINARY)) {
        failure(query->handle, NULL, error);
        return NULL;
    }
    PQsetSingleRowMode(query->handle);
    return &query->base;
}

static bool next(Statement *statement, bool *has_row, Error *error) {
    Query *query = (Query *)statement;
    PQclear(query->row);
    query->row = PQgetResult(query->handle);
    ExecStatusType status = PQresultStatus(query->row);
    *has_row = status == PGRES_SINGLE_TUPLE;
    return *has_row || status == PGRES_TUPLES_OK || status == PGRES_COMMAND_OK ||
           failure(query->handle, query->row, error);
}

static void reset(Statement *statement) {
    Query *query = (Query *)statement;
    do {
        PQclear(query->row);
        query->row = PQgetResult(query->handle);
    } while (query->row);
}

static int column_count(Statement *statement) {
    return PQnfields(((Query *)statement)->row);
}

static Value column_value(Statement *statement, int column) {
    const PGresult *row = ((Query *)statement)->row;
    if (PQgetisnull(row, 0, column)) {
        return (Value){0};
    }
    Slice bytes = {PQgetvalue(row, 0, column), (size_t)PQgetlength(row, 0, column)};
    Oid type = PQftype(row, column);
    if (type != TYPE_INT4 && type != TYPE_INT8 && type != TYPE_FLOAT8) {
        return (Value){type == TYPE_BYTEA ? VALUE_BYTES : VALUE_TEXT, .slice = bytes};
    }
    uint64_t bits = (signed char)bytes.data[0] < 0 ? UINT64_MAX : 0;
    for (size_t i = 0; i < bytes.size; i++) {
        bits = bits << 8 | (unsigned char)bytes.data[i];
    }
    return (Value){type == TYPE_FLOAT8 ? VALUE_REAL : VALUE_INTEGER, .integer = (int64_t)bits};
}

static bool try_lock(Connection *connection, const char *sql, const char *name, bool *taken,
                     Error *error) {
    const Value values[MAX_VALUES] = {{VALUE_TEXT, .slice = slice_of(name)}};
    Statement *statement = start(connection, sql, values, error);
    if (!statement) {
        return false;
    }
    bool ok = next(statement, taken, error);
    reset(statement);
    return ok;
}

static bool claim(Engine *engine, const char *name, bool *renewed, Error *error) {
    Cluster *cluster = (Cluster *)engine;
    *renewed = !cluster->claimer || !run_script(cluster->claimer, "SELECT 1", error);
    if (!*renewed) {
        return true;
    }
    if (cluster->claimer) {
        disconnect(cluster->claimer);
    }
    cluster->claimer = connect_to_cluster(engine, false, error);
    bool taken = false;
    bool ok = cluster->claimer &&
              try_lock(cluster->claimer, "SELECT WHERE pg_try_advisory_lock(" NAME_LOCK ")", name,
                       &taken, error) &&
              (taken || fail(error, ERROR_CONFLICT, "another tourneyd has the name %s", name));
    if (!ok && cluster->claimer) {
        disconnect(cluster->claimer);
        cluster->claimer = NULL;
    }
    return ok;
}

// A shared lock, so that two servers asking at once do not take each other for the holder.
static bool is_claimed(Connection *connection, const char *name, bool *claimed, Error *error) {
    bool taken = false;
    bool ok = try_lock(connection, "SELECT WHERE pg_try_advisory_xact_lock_shared(" NAME_LOCK ")",
                       name, &taken, error);
    *claimed = !taken;
    return ok;
}

static Engine *open_cluster(const char *location, Error *error) {
    // libpq's own message about a bad URL would quote it, password and all.
    PQconninfoOption *options = PQconninfoParse(location, NULL);
    if (!options) {
        error_set(error, ERROR_INVALID,
                  "the URL is not of the form postgres://USER:PASSWORD@HOST:PORT/DATABASE");
        return NULL;
    }
    PQconninfoFree(options);
    size_t size = strlen(location) + 1;
    Cluster *cluster = allocate(1, sizeof *cluster + size, error);
    if (!cluster) {
        return NULL;
    }
    *cluster = (Cluster){{&postgres_driver}, memcpy(cluster + 1, location, size), NULL};
    return &cluster->base;
}

static void close_cluster(Engine *engine) {
    Cluster *cluster = (Cluster *)engine;
    if (cluster->claimer) {
        disconnect(cluster->claimer);
    }
    free(cluster);
}

const Driver postgres_driver = {
    .list_tables = "SELECT relname FROM pg_class WHERE relkind = 'r'"
                   " AND relnamespace = current_schema()::regnamespace ORDER BY oid",
    .open = open_cluster,
    .close = close_cluster,
    .claim = claim,
    .is_claimed = is_claimed,
    .connect = connect_to_cluster,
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
