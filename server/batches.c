#include "server/batches.h"

#include "base/stopwatch.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    REPLY_BYTES_PER_EPISODE = 128, // room for the last reply, in the history
};

struct BatchStore {
    BatchLimits limits;
    const ServerName *name;
    FairUse *fair_use;
    pthread_mutex_t lock;
    BatchUsage usage;
    KeyedList open; // holds one reference to each
};

BatchStore *batch_store_create(BatchLimits limits, const ServerName *name, FairUse *fair_use,
                               Error *error) {
    BatchStore *store = allocate(1, sizeof *store, error);
    if (store) {
        store->limits = limits;
        store->name = name;
        store->fair_use = fair_use;
        pthread_mutex_init(&store->lock, NULL);
    }
    return store;
}

static void give_back(BatchStore *store, int size, size_t bytes) {
    pthread_mutex_lock(&store->lock);
    store->usage.episodes -= size;
    store->usage.bytes -= bytes;
    pthread_mutex_unlock(&store->lock);
}

void batch_release(BatchStore *store, Batch *batch) {
    pthread_mutex_lock(&store->lock);
    bool last = --batch->references == 0;
    pthread_mutex_unlock(&store->lock);
    if (last) {
        give_back(store, episodes_size(batch->episodes), batch->bytes);
        fair_use_give_back(store->fair_use, batch->owner, ALLOWANCE_EPISODES, batch->share);
        episodes_destroy(batch->episodes);
        free(batch->seal);
        step_history_free(&batch->history);
        pthread_mutex_destroy(&batch->lock);
        free(batch);
    }
}

void batch_store_prune(BatchStore *store, double time, BatchFilter *wanted, const void *context) {
    KeyedEntry *dropped = NULL;
    pthread_mutex_lock(&store->lock);
    for (KeyedEntry *entry = store->open.oldest; entry && ((Batch *)entry)->last_used <= time;) {
        KeyedEntry *newer = entry->newer;
        if (!wanted || !wanted((Batch *)entry, context)) {
            keyed_list_remove(&store->open, entry);
            entry->newer = dropped;
            dropped = entry;
        }
        entry = newer;
    }
    pthread_mutex_unlock(&store->lock);
    while (dropped) {
        Batch *batch = (Batch *)dropped;
        dropped = dropped->newer;
        batch_release(store, batch);
    }
}

void batch_store_sweep(BatchStore *store) {
    batch_store_prune(store, stopwatch_now() - store->limits.idle_seconds, NULL, NULL);
}

void batch_store_destroy(BatchStore *store) {
    if (store) {
        batch_store_prune(store, INFINITY, NULL, NULL);
        free(store);
    }
}

BatchLimits batch_store_limits(const BatchStore *store) {
    return store->limits;
}

BatchUsage batch_store_usage(BatchStore *store) {
    pthread_mutex_lock(&store->lock);
    BatchUsage usage = store->usage;
    pthread_mutex_unlock(&store->lock);
    return usage;
}

static bool take_room(BatchStore *store, int size, size_t bytes, Error *error) {
    const BatchLimits *limits = &store->limits;
    pthread_mutex_lock(&store->lock);
    bool fits = store->usage.episodes + size <= limits->max_episodes &&
                store->usage.bytes + bytes <= limits->max_bytes;
    if (fits) {
        store->usage.episodes += size;
        store->usage.bytes += bytes;
    }
    pthread_mutex_unlock(&store->lock);
    bool fits_alone = size <= limits->max_episodes && bytes <= limits->max_bytes;
    return fits || fail(error, fits_alone ? ERROR_BUSY : ERROR_TOO_LARGE,
                        "%d more episodes (%zu MB) would pass the limit of %" PRId64
                        " open episodes in %zu MB; delete finished ones, or ask for fewer",
                        size, bytes >> 20, limits->max_episodes, limits->max_bytes >> 20);
}

static size_t bytes_of(const EpisodesPlan *plan) {
    size_t bytes = sizeof(Batch) + STEP_HISTORY_BYTES + episodes_bytes(plan);
    for (int i = 0; i < plan->instance_count; i++) {
        bytes += plan->instances[i]->bytes + (size_t)plan->count * REPLY_BYTES_PER_EPISODE;
    }
    return bytes;
}

Batch *batch_open(BatchStore *store, const EpisodesPlan *plan, Accounts owner, Error *error) {
    int size = plan->instance_count * plan->count;
    size_t bytes = bytes_of(plan);
    if (!take_room(store, size, bytes, error)) {
        return NULL;
    }
    int share = (int)ceil(1e6 * fmax((double)size / (double)store->limits.max_episodes,
                                     (double)bytes / (double)store->limits.max_bytes));
    if (!fair_use_take(store->fair_use, owner, ALLOWANCE_EPISODES, share, error)) {
        give_back(store, size, bytes);
        return NULL;
    }
    Batch *batch = allocate(1, sizeof *batch, error);
    Episodes *episodes = batch ? episodes_create(plan, error) : NULL;
    if (!episodes) {
        give_back(store, size, bytes);
        fair_use_give_back(store->fair_use, owner, ALLOWANCE_EPISODES, share);
        free(batch);
        return NULL;
    }
    *batch = (Batch){
        .entry.key = batch->id,
        .references = 2,
        .bytes = bytes,
        .owner = owner,
        .share = share,
        .noise = {.rng = plan->noise.rng, .seed = plan->noise.seed},
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .episodes = episodes,
        .reset_seq = -1,
    };
    server_name_make_id(store->name, batch->id);
    pthread_mutex_lock(&store->lock);
    batch->last_used = stopwatch_now();
    keyed_list_add(&store->open, &batch->entry);
    pthread_mutex_unlock(&store->lock);
    return batch;
}

Batch *batch_find(BatchStore *store, const char *id, Error *error) {
    double now = stopwatch_now();
    pthread_mutex_lock(&store->lock);
    Batch *batch = (Batch *)keyed_list_use(&store->open, id);
    if (batch) {
        batch->references++;
        batch->last_used = now;
    }
    pthread_mutex_unlock(&store->lock);
    if (!batch) {
        error_set(error, ERROR_NOT_FOUND,
                  "there is no episode \"%.64s\"; episodes end with their server, and expire after "
                  "%d idle seconds",
                  id, store->limits.idle_seconds);
    }
    return batch;
}

void batch_close(BatchStore *store, Batch *batch) {
    pthread_mutex_lock(&store->lock);
    if (keyed_list_use(&store->open, batch->id)) {
        keyed_list_remove(&store->open, &batch->entry);
        batch->references--; // the caller still holds one
    }
    pthread_mutex_unlock(&store->lock);
}
