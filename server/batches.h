// The open batches of episodes, in memory, by an id that cannot be guessed.
#pragma once

#include "server/keyed_list.h"
#include "server/step_history.h"
#include "sim/episodes.h"

#include <pthread.h>

enum {
    BATCH_ID_SIZE = 64,
};

typedef struct BatchStore BatchStore;

typedef struct {
    KeyedEntry entry; // this and the next three belong to the store
    int references;
    size_t bytes;
    double last_used;

    char id[BATCH_ID_SIZE];
    bool single;   // opened as one episode, so its state is shown without arrays
    bool has_seed; // false when the noise continues a stream
    NoiseSource noise;
    struct LiveSeal *seal; // for the episodes of an attempt, and freed with the batch; or NULL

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

MUST_USE BatchStore *batch_store_create(BatchLimits limits, Error *error);
void batch_store_destroy(BatchStore *store);

BatchLimits batch_store_limits(const BatchStore *store);
BatchUsage batch_store_usage(BatchStore *store);

// Drops the batches that have been idle for too long.
void batch_store_sweep(BatchStore *store);

// Both return a reference, which the caller gives back with batch_release.
MUST_USE Batch *batch_open(BatchStore *store, const EpisodesPlan *plan, Error *error);
MUST_USE Batch *batch_find(BatchStore *store, const char *id, Error *error);
void batch_release(BatchStore *store, Batch *batch);

// Makes the id unknown. The batch lives until its last reference is released.
void batch_close(BatchStore *store, Batch *batch);
