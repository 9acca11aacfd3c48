#include "server/instance_cache.h"

#include "server/keyed_list.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    KeyedEntry entry;
    Instance *instance;
    size_t bytes;
    char key[];
} Cached;

struct InstanceCache {
    pthread_mutex_t lock;
    size_t budget;
    size_t bytes;
    KeyedList list;
};

InstanceCache *instance_cache_create(size_t budget_bytes, Error *error) {
    InstanceCache *cache = allocate(1, sizeof *cache, error);
    if (cache) {
        pthread_mutex_init(&cache->lock, NULL);
        cache->budget = budget_bytes;
    }
    return cache;
}

static void shrink_to(InstanceCache *cache, size_t bytes) {
    while (cache->bytes > bytes) {
        Cached *oldest = (Cached *)cache->list.oldest;
        keyed_list_remove(&cache->list, &oldest->entry);
        cache->bytes -= oldest->bytes;
        instance_release(oldest->instance);
        free(oldest);
    }
}

void instance_cache_destroy(InstanceCache *cache) {
    if (cache) {
        shrink_to(cache, 0);
        free(cache);
    }
}

Instance *instance_cache_find(InstanceCache *cache, const char *key) {
    pthread_mutex_lock(&cache->lock);
    Cached *cached = (Cached *)keyed_list_use(&cache->list, key);
    Instance *instance = cached ? instance_retain(cached->instance) : NULL;
    pthread_mutex_unlock(&cache->lock);
    return instance;
}

void instance_cache_add(InstanceCache *cache, const char *key, Instance *instance) {
    size_t key_size = strlen(key) + 1;
    size_t bytes = sizeof(Cached) + key_size + instance->bytes;
    pthread_mutex_lock(&cache->lock);
    bool wanted = bytes <= cache->budget && !keyed_list_use(&cache->list, key);
    Cached *cached = wanted ? malloc(sizeof *cached + key_size) : NULL;
    if (cached) {
        shrink_to(cache, cache->budget - bytes);
        cached->entry.key = memcpy(cached->key, key, key_size);
        cached->instance = instance_retain(instance);
        cached->bytes = bytes;
        cache->bytes += bytes;
        keyed_list_add(&cache->list, &cached->entry);
    }
    pthread_mutex_unlock(&cache->lock);
}
