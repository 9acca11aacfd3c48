// Memory that is handed out by moving a pointer, and taken back all at once.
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
} Arena;

// Uninitialised memory, or NULL.
void *arena_take(Arena *arena, size_t size);

// Takes everything back, and keeps the blocks for the next round.
void arena_clear(Arena *arena);

void arena_free(Arena *arena);
