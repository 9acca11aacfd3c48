#include "solvers/nn/tensor_arena.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
    FIRST_BLOCK = 1 << 20,
    LATER_BLOCK = 4 * HUGE_PAGE,
};

struct ArenaBlock {
    ArenaBlock *next;
    size_t size;
    alignas(ARENA_ALIGNMENT) char bytes[];
};

// A training step runs through tens of megabytes, so all but a small first block ask for huge
// pages.
static ArenaBlock *block_create(size_t size, bool first) {
    size += sizeof(ArenaBlock);
    bool small = first && size <= FIRST_BLOCK;
    size = small ? FIRST_BLOCK : (size + LATER_BLOCK - 1) / LATER_BLOCK * LATER_BLOCK;
    ArenaBlock *block = aligned_alloc(small ? ARENA_ALIGNMENT : HUGE_PAGE, size);
    if (block && !small) {
        madvise(block, size, MADV_HUGEPAGE); // only advice
    }
    if (block) {
        block->size = size - sizeof(ArenaBlock);
    }
    return block;
}

// Moves on to a block of at least `size` bytes. One that is too small is replaced, so that the
// arena stops growing once it has seen its largest round.
static ArenaBlock *advance(TensorArena *arena, size_t size) {
    ArenaBlock **link = arena->current ? &arena->current->next : &arena->first;
    if (!*link || (*link)->size < size) {
        ArenaBlock *block = block_create(size, !arena->current);
        if (!block) {
            return NULL;
        }
        block->next = *link ? (*link)->next : NULL;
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
