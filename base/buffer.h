// Bytes: borrowed (Slice) and owned (Buffer).
#pragma once

#include "base/error.h"

#include <string.h>

typedef struct {
    const char *data;
    size_t size;
} Slice;

static inline Slice slice_of(const char *text) {
    return (Slice){text, strlen(text)};
}

static inline bool slice_equals(Slice slice, const char *text) {
    return slice.size == strlen(text) && (!slice.size || memcmp(slice.data, text, slice.size) == 0);
}

// A growing array of bytes, kept NUL-terminated; {0} is empty. When memory runs out, later appends
// do nothing, so a writer appends freely and calls buffer_check once at the end.
typedef struct {
    char *data;
    size_t size;
    size_t capacity;
    bool failed;
} Buffer;

void buffer_append(Buffer *buffer, const void *data, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_append_char(Buffer *buffer, char c);
PRINTF_LIKE(2) void buffer_printf(Buffer *buffer, const char *format, ...);

// For writing in place: room for `size` more bytes, or NULL. Then commit the end of what was used.
MUST_USE char *buffer_reserve(Buffer *buffer, size_t size);
void buffer_commit(Buffer *buffer, char *end);

MUST_USE bool buffer_check(const Buffer *buffer, Error *error);
void buffer_clear(Buffer *buffer);
void buffer_free(Buffer *buffer);

// Valid until the buffer changes. The data is never NULL.
static inline Slice buffer_slice(const Buffer *buffer) {
    return (Slice){buffer->data ? buffer->data : "", buffer->size};
}

MUST_USE bool buffer_read_file(Buffer *buffer, const char *path, Error *error);

// Replaces the file in one step, so that a reader never sees half of it.
MUST_USE bool slice_write_file(Slice content, const char *path, Error *error);
