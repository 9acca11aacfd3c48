// The open batches of episodes, in memory, by an id that cannot be guessed.
#pragma once

#include "server/fair_use.h"
#include "server/keyed_list.h"
#include "server/names.h"
#include "server/step_history.h"
#include "sim/episodes.h"

#include <pthread.h>

typedef struct BatchStore BatchStore;

typedef struct {
    KeyedEntry entry; // this and the next five belong to the store
    int references;
    size_t bytes;
    double last_used;
    Accounts owner;
    int share; // of the store's room, in millionths

    char id[HELD_ID_SIZE];
    bool single;   // opened as one episode, so its state is shown without arrays
    bool has_seed; // false when the noise continues a stream
    NoiseSource noise;
    struct LiveSeal
        *_Atomic seal; // for the episodes of an attempt, and freed with the batch; or NULL

    pthread_mutex_t lock; // guards the rest
    Episodes *episodes;
    StepHistory history;
    int64_t resets;
    int64_t reset_seq; // of the last numbered reset, or -1
} Batch;

typedef struct {
    int64_t max_episodes;
    size_t max_bytes;
    int idle_seconds;
} BatchLimits;

typedef struct {
    int64_t episodes;
    size_t bytes;
} BatchUsage;

// The name and `fair_use` must outlive the store.
MUST_USE BatchStore *batch_store_create(BatchLimits limits, const ServerName *name,
                                        FairUse *fair_use, Error *error);
void batch_store_destroy(BatchStore *store);

BatchLimits batch_store_limits(const BatchStore *store);
BatchUsage batch_store_usage(BatchStore *store);

// Drops the batches that have been idle for too long.
void batch_store_sweep(BatchStore *store);

// Drops the batches that were last used before `time`, unless `wanted` says otherwise. That runs
// under the store's lock.
typedef bool BatchFilter(const Batch *batch, const void *context);
void batch_store_prune(BatchStore *store, double time, BatchFilter *wanted, const void *context);

// Both return a reference, which the caller gives back with batch_release.
MUST_USE Batch *batch_open(BatchStore *store, const EpisodesPlan *plan, Accounts owner,
                           Error *error);
MUST_USE Batch *batch_find(BatchStore *store, const char *id, Error *error);
void batch_release(BatchStore *store, Batch *batch);

// Makes the id unknown. The batch lives until its last reference is released.
void batch_close(BatchStore *store, Batch *batch);
