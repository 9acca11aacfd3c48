// The services that handlers use. Each does its own locking.
#pragma once

#include "base/digest.h"
#include "server/names.h"
#include "server/options.h"

#include <stdatomic.h>

typedef struct {
    ServerName name;
    struct Db *db;
    Hex256 given_token_hash; // of TOURNEY_ADMIN_TOKEN; empty if the database has the token's hash
    struct InstanceCache *instances;
    struct BatchStore *batches;
    struct BatchStore *live_batches; // the episodes of attempts
    struct FairUse *fair_use;
    struct Metrics *metrics;
    struct Log *log;
    int scoring_threads;
    bool behind_proxy;
    atomic_bool present;  // the database is within reach, and knows this server by its name
    atomic_bool draining; // it is about to stop, and starts no attempts
} App;

// Makes the services and prepares the database. If that makes the organiser's token, it is printed.
// Call app_close even after a failure.
MUST_USE bool app_open(App *app, const Options *options, Error *error);

// Voids the attempts that the server still holds, and frees everything.
void app_close(App *app);
