#include "base/buffer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_CAPACITY = 256,
    READ_CHUNK = 1 << 16,
};

char *buffer_reserve(Buffer *buffer, size_t size) {
    if (buffer->failed || size > SIZE_MAX / 4 - buffer->size) {
        buffer->failed = true;
        return NULL;
    }
    size_t needed = buffer->size + size + 1;
    if (needed > buffer->capacity) {
        size_t capacity = buffer->capacity ? 2 * buffer->capacity : FIRST_CAPACITY;
        capacity = capacity > needed ? capacity : needed;
        char *grown = realloc(buffer->data, capacity);
        if (!grown) {
            buffer->failed = true;
            return NULL;
        }
        grown[buffer->size] = '\0';
        buffer->data = grown;
        buffer->capacity = capacity;
    }
    return buffer->data + buffer->size;
}

void buffer_commit(Buffer *buffer, char *end) {
    *end = '\0';
    buffer->size = (size_t)(end - buffer->data);
}

void buffer_append(Buffer *buffer, const void *data, size_t size) {
    char *room = buffer_reserve(buffer, size);
    if (room && size) {
        buffer_commit(buffer, mempcpy(room, data, size));
    }
}

void buffer_append_text(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_char(Buffer *buffer, char c) {
    buffer_append(buffer, &c, 1);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = size < 0 ? NULL : buffer_reserve(buffer, (size_t)size);
    if (!room) {
        buffer->failed = true;
        return;
    }
    va_start(arguments, format);
    vsnprintf(room, (size_t)size + 1, format, arguments);
    va_end(arguments);
    buffer_commit(buffer, room + size);
}

bool buffer_check(const Buffer *buffer, Error *error) {
    return !buffer->failed || fail(error, ERROR_UNAVAILABLE, "out of memory");
}

void buffer_clear(Buffer *buffer) {
    buffer->failed = false;
    if (buffer->data) {
        buffer_commit(buffer, buffer->data);
    }
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}

bool buffer_read_file(Buffer *buffer, const char *path, Error *error) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return fail_errno(error, "%s", path);
    }
    for (size_t got = READ_CHUNK; got == READ_CHUNK;) {
        char *room = buffer_reserve(buffer, READ_CHUNK);
        if (!room) {
            break;
        }
        got = fread(room, 1, READ_CHUNK, file);
        buffer_commit(buffer, room + got);
    }
    bool ok = ferror(file) ? fail_errno(error, "%s", path) : buffer_check(buffer, error);
    fclose(file);
    return ok;
}

static bool write_in_place(Slice content, const char *path) {
    FILE *file = fopen(path, "wbe");
    if (!file) {
        return false;
    }
    bool written = !content.size || fwrite(content.data, content.size, 1, file) == 1;
    return fclose(file) == 0 && written;
}

bool slice_write_file(Slice content, const char *path, Error *error) {
    // Renaming over a link, a pipe or a device such as /dev/stdout would replace it.
    struct stat existing;
    if (lstat(path, &existing) == 0 && !S_ISREG(existing.st_mode)) {
        return write_in_place(content, path) || fail_errno(error, "%s", path);
    }
    Buffer partial = {0};
    buffer_printf(&partial, "%s.%d.partial", path, (int)getpid());
    bool ok = buffer_check(&partial, error);
    if (ok && !(write_in_place(content, partial.data) && rename(partial.data, path) == 0)) {
        ok = fail_errno(error, "%s", path);
        unlink(partial.data);
    }
    buffer_free(&partial);
    return ok;
}
