// Memory and other resources that share one lifetime, such as a request's, and go all at once.
#pragma once

#include "base/spool.h"

#include <jansson.h>

typedef void Release(void *resource);

// {0} is empty. Not safe from several threads at a time.
typedef struct {
    struct Holding *holdings; // newest first
    char *spare;
    size_t spare_size;
} Arena;

// Zeroed memory for `count` items, aligned for any type. A count of 0 is allowed.
MUST_USE void *arena_allocate(Arena *arena, size_t count, size_t size, Error *error);

// A copy of the bytes, with a NUL after them.
MUST_USE char *arena_copy(Arena *arena, Slice bytes, Error *error);

// Has the arena release a resource, and returns it. On failure it is released at once. NULL passes
// through and leaves the error alone, so a constructor's result can be given directly.
MUST_USE void *arena_own(Arena *arena, void *resource, Release *release, Error *error);

MUST_USE json_t *arena_own_json(Arena *arena, json_t *json, Error *error);

// Empty, and freed with the arena.
MUST_USE Buffer *arena_buffer(Arena *arena, Error *error);
MUST_USE Spool *arena_spool(Arena *arena, Error *error);

// Releases everything, newest first, and leaves the arena empty.
void arena_free(Arena *arena);
