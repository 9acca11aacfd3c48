// Memory that is handed out by moving a pointer, and taken back all at once. Unlike base/arena.h,
// it is aligned for vectors, never zeroed, and kept from one round to the next.
#pragma once

#include <stddef.h>

enum {
    ARENA_ALIGNMENT = 64, // a cache line, and the widest vector
};

typedef struct ArenaBlock ArenaBlock;

// {0} is empty.
typedef struct {
    ArenaBlock *first;
    ArenaBlock *current;
    size_t used; // of the current block
} TensorArena;

// Uninitialised memory, or NULL.
void *tensor_arena_take(TensorArena *arena, size_t size);

// Takes everything back, and keeps the blocks for the next round.
void tensor_arena_clear(TensorArena *arena);

void tensor_arena_free(TensorArena *arena);
