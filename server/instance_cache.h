// Parsed instances by key, within a memory budget. The least recently used go first.
#pragma once

#include "sim/problem.h"

typedef struct InstanceCache InstanceCache;

MUST_USE InstanceCache *instance_cache_create(size_t budget_bytes, Error *error);
void instance_cache_destroy(InstanceCache *cache);

// A reference that the caller releases, or NULL.
Instance *instance_cache_find(InstanceCache *cache, const char *key);

// The cache takes a reference of its own. A key must always stand for the same content.
void instance_cache_add(InstanceCache *cache, const char *key, Instance *instance);
