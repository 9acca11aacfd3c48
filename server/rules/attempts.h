// Attempts at live competitions.
//
// The database says which attempts are open and which instances they have opened; the steps are in
// memory, in the server's live batches, until the attempt ends. It ends in two commits. The first
// stops all stepping. The second stores the steps as a submission. In between, finishing can be
// repeated by anybody with the same result, so a failure there cannot be used to drop an attempt.
#pragma once

#include "db/attempts.h"
#include "server/rules/submissions.h"

// For the calling team. `key` is an idempotency key, or NULL.
MUST_USE bool attempt_start(Context *context, const char *competition, const char *key,
                            AttemptRow *attempt, Error *error);

// For its team, the organiser and the server.
MUST_USE bool attempt_load(Context *context, const char *id, AttemptRow *attempt, Error *error);

// Commits. An attempt that has already finished gives the same submission again.
MUST_USE bool attempt_finish(Context *context, const char *id, Dossier *dossier, Error *error);

// The same for the server itself, in a context of its own.
MUST_USE bool attempt_finish_alone(App *app, const char *id, Error *error);

// Leaves the competition with no unfinished attempt whose time is up. Fails with ERROR_BUSY while
// another server has yet to finish one.
MUST_USE bool attempts_settle(Context *context, const char *competition, Error *error);

// Refuses an attempt whose steps are in another server's memory.
MUST_USE bool attempt_check_held(const Context *context, const AttemptRow *attempt, Error *error);

// When a server has stopped, the steps of its unfinished attempts are lost, so those are void and
// cost no quota.
MUST_USE bool attempts_void_held_by(Context *context, const ServerName *name, Error *error);
