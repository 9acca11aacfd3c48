// The services that handlers use. main() makes each, and each does its own locking.
#pragma once

#include "base/digest.h"

typedef struct {
    struct Db *db;
    Hex256 given_token_hash; // of TOURNEY_ADMIN_TOKEN; empty if the database has the token's hash
    struct InstanceCache *instances;
    struct BatchStore *batches;
    struct BatchStore *live_batches; // the episodes of attempts
    struct Metrics *metrics;
    struct Log *log;
    int scoring_threads;
} App;
