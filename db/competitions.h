// Competitions.
#pragma once

#include "base/instant.h"
#include "db/db.h"

typedef struct {
    const char *id;
    const char *rules; // JSON
    const char *secret;
    Instant opens_at;
    Instant closes_at;
    int64_t revision;
    Instant created_at;
} CompetitionRow;

// Gives a NULL id if there is none.
MUST_USE bool db_competition(Session *session, const char *id, CompetitionRow *competition,
                             Error *error);

// Oldest first.
MUST_USE CompetitionRow *db_competitions(Session *session, int *count, Error *error);

// Adds the competition, or replaces the one with its id.
MUST_USE bool db_save_competition(Session *session, const CompetitionRow *competition,
                                  Error *error);

// It must have no entries.
MUST_USE bool db_delete_competition(Session *session, const char *id, Error *error);

// Whether there is a submission, or an attempt that may yet become one.
MUST_USE bool db_has_entries(Session *session, const char *id, bool *found, Error *error);
