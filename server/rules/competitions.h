// Creating, changing and deleting competitions.
#pragma once

#include "server/rules/context.h"
#include "sim/referee/competition.h"

MUST_USE bool competition_load(Context *context, const char *id, Competition *competition,
                               Error *error);
MUST_USE Competition *competitions_load(Context *context, int *count, Error *error);

// Begins the write transaction, and loads the competition within it.
MUST_USE bool competition_lock(Context *context, const char *id, Competition *competition,
                               Error *error);

// The JSON must live as long as the context.
MUST_USE bool competition_create(Context *context, const json_t *rules, Competition *competition,
                                 Error *error);
MUST_USE bool competition_edit(Context *context, const char *id, json_t *changes,
                               Competition *competition, Error *error);
MUST_USE bool competition_delete(Context *context, const char *id, Error *error);

// The competition that `changes` would make of `old`. Nothing is stored.
MUST_USE bool competition_amend(Context *context, const Competition *old, json_t *changes,
                                Competition *amended, Error *error);

MUST_USE bool competition_save(Context *context, const Competition *competition, Error *error);

// Refuses with "WHAT once there is an entry".
MUST_USE bool competition_require_no_entries(Context *context, const Competition *competition,
                                             const char *what, Error *error);

// Chooses afresh the submission that counts for one team, or for each if `team` is 0.
MUST_USE bool competition_refresh_standings(Context *context, const Competition *competition,
                                            int64_t team, Error *error);
