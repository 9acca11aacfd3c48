// The services that handlers use. main() makes each, and each does its own locking.
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef struct {
    struct Db *db;
    struct Organiser *organiser; // the state of server/rules/, such as the organiser's token
    struct InstanceCache *instances;
    struct BatchStore *batches;
    struct Metrics *metrics;
    struct Log *log;
    int scoring_threads;
} App;

typedef enum {
    CALLER_NOBODY,
    CALLER_TEAM,
    CALLER_ORGANISER,
} CallerKind;

typedef struct {
    CallerKind kind;
    int64_t team; // its id, for CALLER_TEAM
} Caller;
