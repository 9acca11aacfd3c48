// The audit log: who changed what, and when. Nothing is ever removed from it.
#pragma once

#include "base/instant.h"
#include "db/db.h"

typedef struct {
    int64_t id;
    Instant at;
    const char *actor;
    const char *action;
    const char *competition; // or NULL
    const char *detail;      // a JSON object
} AuditRow;

MUST_USE bool db_add_audit(Session *session, const AuditRow *event, Error *error);

// Up to `limit` events with an id below `before`, newest first. `competition` may be NULL for all.
MUST_USE AuditRow *db_audit(Session *session, const char *competition, int64_t before,
                            int64_t limit, int *count, Error *error);
