// Bytes of any size, written once and then read at will: in memory while they are few, and in an
// unlinked file under TMPDIR after that. Uploads and downloads pass through one.
#pragma once

#include "base/buffer.h"

#include <limits.h>

enum {
    SPOOL_MEMORY_LIMIT = 1 << 20,
};

// {0} is empty.
typedef struct {
    Buffer memory;
    bool on_disk;
    int file;
    size_t size;
} Spool;

MUST_USE bool spool_append(Spool *spool, const void *data, size_t size, Error *error);

// Reads an existing file in place. Do not append to such a spool.
MUST_USE bool spool_open_file(Spool *spool, const char *path, Error *error);

// Copies up to `size` bytes from `offset`; `*got` is less only at the end. Safe from many threads.
MUST_USE bool spool_read(const Spool *spool, size_t offset, void *into, size_t size, size_t *got,
                         Error *error);

// Brings all the bytes into memory. The spool owns them.
MUST_USE bool spool_view(Spool *spool, Slice *bytes, Error *error);

void spool_free(Spool *spool);

// Creates an empty file under TMPDIR, and returns its descriptor or -1. The caller unlinks it.
MUST_USE int temporary_file(char path[PATH_MAX], Error *error);
