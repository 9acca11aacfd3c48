#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    BLOCK_SIZE = 8192,
    ALIGNMENT = alignof(max_align_t),
};

typedef struct Holding {
    struct Holding *next;
    Release *release; // NULL for a block of memory
    void *resource;
    max_align_t memory[];
} Holding;

static Holding *hold(Arena *arena, size_t bytes, Error *error) {
    Holding *holding = allocate(1, sizeof *holding + bytes, error);
    if (holding) {
        holding->next = arena->holdings;
        arena->holdings = holding;
    }
    return holding;
}

void *arena_allocate(Arena *arena, size_t count, size_t size, Error *error) {
    if (size && count > SIZE_MAX / 2 / size) {
        error_set(error, ERROR_UNAVAILABLE, "out of memory for %zu items", count);
        return NULL;
    }
    size_t bytes = (count * size / ALIGNMENT + 1) * ALIGNMENT;
    if (bytes > arena->spare_size) {
        bool alone = bytes > BLOCK_SIZE / 4;
        Holding *block = hold(arena, alone ? bytes : BLOCK_SIZE, error);
        if (!block || alone) {
            return block ? block->memory : NULL;
        }
        arena->spare = (char *)block->memory;
        arena->spare_size = BLOCK_SIZE;
    }
    void *memory = arena->spare;
    arena->spare += bytes;
    arena->spare_size -= bytes;
    return memory;
}

char *arena_copy(Arena *arena, Slice bytes, Error *error) {
    char *copy = arena_allocate(arena, bytes.size + 1, 1, error);
    if (copy && bytes.size) {
        memcpy(copy, bytes.data, bytes.size);
    }
    return copy;
}

void *arena_own(Arena *arena, void *resource, Release *release, Error *error) {
    if (!resource) {
        return NULL;
    }
    Holding *holding = hold(arena, 0, error);
    if (!holding) {
        release(resource);
        return NULL;
    }
    holding->release = release;
    holding->resource = resource;
    return resource;
}

static void release_buffer(void *buffer) {
    buffer_free(buffer);
}

Buffer *arena_buffer(Arena *arena, Error *error) {
    return arena_own(arena, arena_allocate(arena, 1, sizeof(Buffer), error), release_buffer, error);
}

static void release_spool(void *spool) {
    spool_free(spool);
}

Spool *arena_spool(Arena *arena, Error *error) {
    return arena_own(arena, arena_allocate(arena, 1, sizeof(Spool), error), release_spool, error);
}

static void release_json(void *json) {
    json_decref(json);
}

json_t *arena_own_json(Arena *arena, json_t *json, Error *error) {
    return arena_own(arena, json, release_json, error);
}

void arena_free(Arena *arena) {
    for (Holding *holding = arena->holdings, *next = NULL; holding; holding = next) {
        next = holding->next;
        if (holding->release) {
            holding->release(holding->resource);
        }
        free(holding);
    }
    *arena = (Arena){0};
}
