// The database, and sessions with it.
//
// A session reads from one snapshot, which begins at its first query. To write, call
// db_begin_write first. Write transactions run one at a time, so whatever one has read still holds
// when it commits: that is how quotas, deadlines and idempotency keys survive racing requests.
#pragma once

#include "base/arena.h"

typedef struct Db Db;

// Creates the database if there is none, and brings its schema up to date.
MUST_USE Db *db_open(const char *location, Error *error);

// Every session must have ended. Accepts NULL.
void db_close(Db *db);

// Set `db` and `arena`, and leave the rest zero. One thread uses a session at a time.
typedef struct {
    Db *db;
    Arena *arena; // owns every row and string that a query returns
    struct Connection *connection;
    bool writing;
} Session;

// Waits for the turn to write. What the session read before may be out of date now.
MUST_USE bool db_begin_write(Session *session, Error *error);

// Ends the transaction. When this returns true, its writes are on the disk.
MUST_USE bool db_commit(Session *session, Error *error);

// Ends the snapshot or the transaction, if there is one, and undoes its writes. The session can be
// used again.
void db_end(Session *session);

// Fills an empty spool with a consistent copy of the database, while others go on writing.
MUST_USE bool db_backup(Session *session, Spool *copy, Error *error);

// Checks a backup and copies it to `location`, where there must be nothing yet.
MUST_USE bool db_restore(const char *backup, const char *location, Error *error);
