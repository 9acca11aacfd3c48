// What a participant does in a competition: read its rules and instances, and enter it.
#pragma once

#include "client/client.h"
#include "sim/referee/competition.h"

typedef struct {
    Client *client;
    const char *id;
    const Problem *problem;
    Mode mode;
    int samples;
    uint32_t seed; // of a `replay` competition
    json_t *rules; // the server's replies, whole
    json_t *instances;
} RemoteCompetition;

// Free the competition afterwards, even if this fails. `id` must outlive it.
MUST_USE bool remote_competition_fetch(RemoteCompetition *competition, Client *client,
                                       const char *id, Error *error);
void remote_competition_free(RemoteCompetition *competition);

// Instances come in the order of their names, which the competition owns.
size_t remote_instance_count(const RemoteCompetition *competition);
const char *remote_instance_name(const RemoteCompetition *competition, size_t index);

// The caller calls instance_release.
MUST_USE Instance *remote_instance_fetch(const RemoteCompetition *competition, const char *name,
                                         Error *error);

// Fails as an entry would now, for the token, the dates or the quota. Ask before long work.
MUST_USE bool remote_entry_allowed(const RemoteCompetition *competition, Error *error);

// The functions below return the server's reply, for json_decref.

// Submits a file, plain or packed. `instance` names the instance of a lone solution, or is NULL.
MUST_USE json_t *client_submit(Client *client, const char *competition, const Spool *file,
                               const char *instance, bool dry_run, Error *error);

MUST_USE json_t *client_start_attempt(Client *client, const char *competition, Error *error);

// The reply is the submission.
MUST_USE json_t *client_finish_attempt(Client *client, const char *attempt, Error *error);

// Each map is an object from instance name to number, or NULL. For the organiser.
MUST_USE json_t *client_annotate_instances(Client *client, const char *competition,
                                           const json_t *bounds, const json_t *best_known,
                                           Error *error);

// Appends "/v1/competitions/ID" and then `rest`.
void path_append_competition(Buffer *path, const char *id, const char *rest);
