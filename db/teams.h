// Teams, and the hashes of their tokens.
#pragma once

#include "base/instant.h"
#include "db/db.h"

typedef struct {
    int64_t id;
    const char *name;
    const char *folded_name; // unique
    Instant created_at;
    bool disqualified;
    const char *reason; // or NULL
} TeamRow;

// Each of these gives a team with the id 0 if there is none.
MUST_USE bool db_team(Session *session, int64_t id, TeamRow *team, Error *error);
MUST_USE bool db_team_by_token(Session *session, const char *hash, TeamRow *team, Error *error);
MUST_USE bool db_team_by_name(Session *session, const char *folded, TeamRow *team, Error *error);

// In the order of their ids.
MUST_USE TeamRow *db_teams(Session *session, int *count, Error *error);

// Sets the team's id.
MUST_USE bool db_add_team(Session *session, TeamRow *team, const char *token_hash, Error *error);
MUST_USE bool db_update_team(Session *session, const TeamRow *team, Error *error);
MUST_USE bool db_set_team_token(Session *session, int64_t id, const char *hash, Error *error);
