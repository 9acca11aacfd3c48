// Registering and managing teams.
#pragma once

#include "db/teams.h"
#include "server/rules/tokens.h"

enum {
    MAX_TEAM_NAME = 64, // characters
    MAX_REASON = 1000,  // bytes
};

typedef enum {
    REGISTRATION_INVITED, // only the organiser registers teams
    REGISTRATION_OPEN,
} Registration;

// Ends with NULL.
extern const char *const registration_names[];

MUST_USE bool registration_read(Context *context, Registration *registration, Error *error);
MUST_USE bool registration_set(Context *context, Registration registration, Error *error);

MUST_USE bool team_load(Context *context, int64_t id, TeamRow *team, Error *error);
MUST_USE bool team_register(Context *context, const char *name, TeamRow *team, Token *token,
                            Error *error);

// For that team or the organiser.
MUST_USE bool team_rotate_token(Context *context, int64_t id, TeamRow *team, Token *token,
                                Error *error);

// Applies the `name`, `disqualified` and `reason` of a JSON object.
MUST_USE bool team_edit(Context *context, int64_t id, json_t *changes, TeamRow *team, Error *error);

// Applies just the last two. Reinstating clears the reason.
MUST_USE bool disqualification_read(const json_t *changes, bool *disqualified, const char **reason,
                                    Error *error);
