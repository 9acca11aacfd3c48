// The database, and sessions with it.
//
// A session reads from one snapshot, which begins at its first query. To write, call
// db_begin_write first. Write transactions run one at a time, so whatever one has read still holds
// when it commits: that is how quotas, deadlines and idempotency keys survive racing requests.
#pragma once

#include "base/arena.h"

typedef struct Db Db;

// `location` is a SQLite file, which is made if there is none, or a postgres:// URL. Brings the
// schema up to date.
MUST_USE Db *db_open(const char *location, Error *error);

// What to call a location in a message. A URL may hold a password.
const char *db_location_name(const char *location);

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

// Takes a server's name for this process, or keeps it: call it again and again, from one thread. A
// name is free from the moment that its holder dies or loses the database, and `*renewed` says that
// it may have been free since the last call. Fails with ERROR_CONFLICT if another process has it.
MUST_USE bool db_claim_name(Db *db, const char *name, bool *renewed, Error *error);

// Whether another process has this name.
MUST_USE bool db_name_is_claimed(Session *session, const char *name, bool *claimed, Error *error);

// Fills an empty spool with a consistent copy of the database, as a SQLite file, while others go on
// writing.
MUST_USE bool db_backup(Session *session, Spool *copy, Error *error);

// Checks a backup, or the file of a stopped server, and copies it to `location`, where there must
// be nothing yet.
MUST_USE bool db_restore(const char *backup, const char *location, Error *error);
