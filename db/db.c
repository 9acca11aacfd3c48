#include "db/db.h"

#include "db/schema.h"
#include "db/sql.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    MAX_IDLE_READERS = 16,
};

struct Db {
    const Driver *driver;
    Engine *engine;
    pthread_mutex_t writer_lock;
    Connection *writer;
    pthread_mutex_t pool_lock;
    Connection *idle_readers[MAX_IDLE_READERS];
    int idle_count;
};

const Driver *driver_for(const char *location) {
    return strstr(location, "://") ? &postgres_driver : &sqlite_driver;
}

Db *db_open(const char *location, Error *error) {
    Db *db = allocate(1, sizeof *db, error);
    if (!db) {
        return NULL;
    }
    pthread_mutex_init(&db->writer_lock, NULL);
    pthread_mutex_init(&db->pool_lock, NULL);
    db->driver = driver_for(location);
    db->engine = db->driver->open(location, error);
    db->writer = db->engine ? db->driver->connect(db->engine, true, error) : NULL;
    if (db->writer && schema_migrate(db->writer, migration_files, error)) {
        return db;
    }
    error_locate(error, "%s", db_location_name(location));
    db_close(db);
    return NULL;
}

const char *db_location_name(const char *location) {
    return driver_for(location) == &postgres_driver ? "PostgreSQL" : location;
}

void db_close(Db *db) {
    if (!db) {
        return;
    }
    for (int i = 0; i < db->idle_count; i++) {
        db->driver->disconnect(db->idle_readers[i]);
    }
    if (db->writer) {
        db->driver->disconnect(db->writer);
    }
    if (db->engine) {
        db->driver->close(db->engine);
    }
    pthread_mutex_destroy(&db->writer_lock);
    pthread_mutex_destroy(&db->pool_lock);
    free(db);
}

Connection *db_connect_alone(Db *db, Error *error) {
    return db->driver->connect(db->engine, false, error);
}

// Never waits: the number of threads bounds the number of readers.
static Connection *take_reader(Db *db, Error *error) {
    pthread_mutex_lock(&db->pool_lock);
    Connection *reader = db->idle_count > 0 ? db->idle_readers[--db->idle_count] : NULL;
    pthread_mutex_unlock(&db->pool_lock);
    return reader ? reader : db_connect_alone(db, error);
}

static void return_reader(Db *db, Connection *reader) {
    pthread_mutex_lock(&db->pool_lock);
    if (db->idle_count < MAX_IDLE_READERS) {
        db->idle_readers[db->idle_count++] = reader;
        reader = NULL;
    }
    pthread_mutex_unlock(&db->pool_lock);
    if (reader) {
        db->driver->disconnect(reader);
    }
}

static bool begin(Session *session, Error *error) {
    if (!session->db->driver->begin(session->connection, error)) {
        db_end(session);
        return false;
    }
    return true;
}

Connection *session_connection(Session *session, Error *error) {
    if (session->connection) {
        return session->connection;
    }
    session->connection = take_reader(session->db, error);
    return session->connection && begin(session, error) ? session->connection : NULL;
}

bool db_begin_write(Session *session, Error *error) {
    if (session->writing) {
        return true;
    }
    db_end(session);
    pthread_mutex_lock(&session->db->writer_lock);
    session->connection = session->db->writer;
    session->writing = true;
    return begin(session, error);
}

bool db_commit(Session *session, Error *error) {
    bool ok = !session->writing || session->db->driver->commit(session->connection, error);
    db_end(session);
    return ok;
}

void db_end(Session *session) {
    if (!session->connection) {
        return;
    }
    session->db->driver->rollback(session->connection);
    if (session->writing) {
        pthread_mutex_unlock(&session->db->writer_lock);
    } else {
        return_reader(session->db, session->connection);
    }
    session->connection = NULL;
    session->writing = false;
}

bool db_claim_name(Db *db, const char *name, bool *renewed, Error *error) {
    return db->driver->claim(db->engine, name, renewed, error);
}

bool db_name_is_claimed(Session *session, const char *name, bool *claimed, Error *error) {
    Connection *connection = session_connection(session, error);
    return connection && connection->driver->is_claimed(connection, name, claimed, error);
}
