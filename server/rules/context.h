// Who acts, when, and in which database session. Every rule takes one.
//
// A rule that writes begins the write transaction itself, reads again whatever it depends on, and
// leaves the commit to context_finish unless it says otherwise.
#pragma once

#include "base/instant.h"
#include "db/db.h"
#include "server/app.h"

typedef enum {
    CALLER_NOBODY,
    CALLER_TEAM,
    CALLER_ORGANISER,
    CALLER_SERVER, // acting by itself, as when an attempt expires
} CallerKind;

typedef struct {
    CallerKind kind;
    int64_t team; // its id for CALLER_TEAM, and otherwise 0
} Caller;

// It points into itself, so it must not be copied.
typedef struct {
    App *app;
    Caller caller;
    Instant now; // when the request had arrived in full: time in a queue makes nobody late
    Arena arena; // owns whatever a rule returns
    Session session;
} Context;

void context_start(Context *context, App *app, CallerKind caller, Instant now);

// Commits if `ok`, and otherwise undoes any writes; then frees all. Returns whether all went well.
MUST_USE bool context_finish(Context *context, bool ok, Error *error);

// Adds to the audit log, in the current write transaction. Takes over `detail`, a JSON object.
// `competition` may be NULL.
MUST_USE bool context_audit(Context *context, const char *action, const char *competition,
                            json_t *detail, Error *error);
