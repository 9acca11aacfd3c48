// What a team has used of a competition's quotas.
#pragma once

#include "base/instant.h"
#include "db/db.h"

// An entry is a submitted file, or an attempt that is not void.
typedef struct {
    int64_t total;
    int64_t that_day; // in the day that starts at `midnight`
} EntryCount;

MUST_USE bool db_count_entries(Session *session, const char *competition, int64_t team,
                               Instant midnight, EntryCount *count, Error *error);

// Files refused in the period that ends at `counted_to`.
typedef struct {
    int64_t refusals;
    Instant counted_to;
} RefusalCount;

MUST_USE bool db_refusals(Session *session, const char *competition, int64_t team,
                          RefusalCount *count, Error *error);
MUST_USE bool db_set_refusals(Session *session, const char *competition, int64_t team,
                              RefusalCount count, Error *error);
