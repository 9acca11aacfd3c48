#include "base/arena.h"

#include <criterion/criterion.h>
#include <stdalign.h>
#include <stdint.h>

Test(arena, blocks_of_any_size_are_zeroed_aligned_and_apart) {
    Arena arena = {0};
    Error error;
    for (size_t size = 0; size < 20000; size += 1 + size / 8) {
        unsigned char *block = arena_allocate(&arena, size, 1, &error);
        cr_assert(block && (uintptr_t)block % alignof(max_align_t) == 0);
        cr_assert_null(memchr(block, 0xff, size));
        memset(block, 0xff, size);
    }
    cr_assert_null(arena_allocate(&arena, SIZE_MAX / 4, 8, &error));
    arena_free(&arena);
}

static char released[4];

static void note(void *letter) {
    released[strlen(released)] = *(char *)letter;
}

Test(arena, resources_go_newest_first_and_before_their_memory) {
    Arena arena = {0};
    Error error;
    cr_assert(arena_own(&arena, arena_copy(&arena, slice_of("a"), &error), note, &error));
    cr_assert_null(arena_own(&arena, NULL, note, &error));
    cr_assert(arena_own(&arena, arena_copy(&arena, slice_of("b"), &error), note, &error));
    arena_free(&arena);
    cr_assert_str_eq(released, "ba");
}
