#include "solvers/nn/tensor_arena.h"

#include <stdalign.h>
#include <stdlib.h>

enum {
    BLOCK_SIZE = 4 << 20,
};

struct ArenaBlock {
    ArenaBlock *next;
    size_t size;
    alignas(ARENA_ALIGNMENT) char bytes[];
};

// Moves on to a block of at least `size` bytes. One that is too small is replaced, so that the
// arena stops growing once it has seen its largest round.
static ArenaBlock *advance(TensorArena *arena, size_t size) {
    ArenaBlock **link = arena->current ? &arena->current->next : &arena->first;
    if (!*link || (*link)->size < size) {
        size_t capacity = size > BLOCK_SIZE ? size : BLOCK_SIZE;
        ArenaBlock *block = aligned_alloc(ARENA_ALIGNMENT, sizeof *block + capacity);
        if (!block) {
            return NULL;
        }
        block->next = *link ? (*link)->next : NULL;
        block->size = capacity;
        free(*link);
        *link = block;
    }
    arena->used = 0;
    return arena->current = *link;
}

void *tensor_arena_take(TensorArena *arena, size_t size) {
    size = (size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    ArenaBlock *block = arena->current;
    if (!block || block->size - arena->used < size) {
        block = advance(arena, size);
    }
    if (!block) {
        return NULL;
    }
    arena->used += size;
    return block->bytes + arena->used - size;
}

void tensor_arena_clear(TensorArena *arena) {
    arena->current = NULL;
}

void tensor_arena_free(TensorArena *arena) {
    while (arena->first) {
        ArenaBlock *next = arena->first->next;
        free(arena->first);
        arena->first = next;
    }
    *arena = (TensorArena){0};
}
