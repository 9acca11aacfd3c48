// Reads the files of an upload one after another, as streams, whether it is one file, plain or
// gzipped, or a zip or tar(.gz) archive. Folders and the litter of desktops (__MACOSX, .DS_Store,
// Thumbs.db) are skipped. Nothing is written to disk, so a path in an archive can do no harm.
#pragma once

#include "base/spool.h"

#include <stdint.h>

typedef struct {
    uint64_t bytes; // unpacked, in all
    int entries;    // skipped ones included
} UnpackLimits;

typedef struct Unpacker Unpacker;

// The spool must outlive the unpacker.
MUST_USE Unpacker *unpack_open(const Spool *spool, UnpackLimits limits, Error *error);

// Accepts NULL.
void unpack_close(Unpacker *unpacker);

// False for a lone file, gzipped or not.
bool unpack_is_archive(const Unpacker *unpacker);

// Moves to the next file. `*path` is NULL after the last one, and "" for a lone file. It is valid
// until the next call.
MUST_USE bool unpack_next(Unpacker *unpacker, const char **path, Error *error);

// The next bytes of the current file, valid until the next call; none at its end.
MUST_USE bool unpack_read(Unpacker *unpacker, Slice *chunk, Error *error);

// Appends the rest of the current file.
MUST_USE bool unpack_read_all(Unpacker *unpacker, Buffer *content, Error *error);

// Whether the bytes are gzip or zip, and so not worth compressing.
bool spool_is_packed(const Spool *spool);
