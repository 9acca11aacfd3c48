// Attempts at live competitions, and the instances that each has opened.
#pragma once

#include "base/instant.h"
#include "db/db.h"

// These numbers are stored.
typedef enum {
    ATTEMPT_OPEN = 0,
    ATTEMPT_FINISHING = 1, // takes no more steps, and has no submission yet
    ATTEMPT_FINISHED = 2,
    ATTEMPT_VOID = 3,
} AttemptState;

typedef struct {
    const char *id;
    int64_t turn; // the order in which attempts started
    const char *competition;
    int64_t team_id;
    const char *team;
    AttemptState state;
    Instant started_at;
    Instant expires_at; // when read, no later than the competition's close
    int64_t submission; // or 0
} AttemptRow;

// Both give a NULL id if there is none.
MUST_USE bool db_attempt(Session *session, const char *id, AttemptRow *attempt, Error *error);
MUST_USE bool db_attempt_by_key(Session *session, const char *competition, int64_t team,
                                const char *key, AttemptRow *attempt, Error *error);

// The newest `limit` attempts of one team, or of all for 0.
MUST_USE AttemptRow *db_attempts(Session *session, const char *competition, int64_t team,
                                 int64_t limit, int *count, Error *error);

// Those that are open or finishing, in every competition.
MUST_USE AttemptRow *db_unfinished_attempts(Session *session, int *count, Error *error);

// `key` is an idempotency key, or NULL.
MUST_USE bool db_add_attempt(Session *session, const AttemptRow *attempt, const char *key,
                             Error *error);

// An attempt that ends loses its openings, and a void one frees its idempotency key.
MUST_USE bool db_set_attempt_state(Session *session, const char *id, AttemptState state,
                                   Error *error);

typedef struct {
    const char *name;
    const char *batch;
    int place; // among the batch's instances
    int episodes;
    const char *idempotency_key; // or NULL
} OpeningRow;

// Gives a NULL name if the attempt has not opened that instance.
MUST_USE bool db_opening(Session *session, const char *attempt, const char *name,
                         OpeningRow *opening, Error *error);
MUST_USE OpeningRow *db_openings(Session *session, const char *attempt, int *count, Error *error);

// The episodes that the team's other attempts have open.
MUST_USE bool db_count_other_episodes(Session *session, const AttemptRow *attempt, int64_t *count,
                                      Error *error);

MUST_USE bool db_add_opening(Session *session, const char *attempt, const OpeningRow *opening,
                             Error *error);
