#include "base/spool.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool write_all(int file, const char *data, size_t size, Error *error) {
    while (size > 0) {
        ssize_t written = write(file, data, size);
        if (written < 0) {
            return fail_errno(error, "writing a temporary file");
        }
        data += written;
        size -= (size_t)written;
    }
    return true;
}

int temporary_file(char path[PATH_MAX], Error *error) {
    const char *folder = getenv("TMPDIR");
    snprintf(path, PATH_MAX, "%s/tourney-XXXXXX", folder && *folder ? folder : "/tmp");
    int file = mkostemp(path, O_CLOEXEC);
    if (file < 0) {
        error_from_errno(error, "creating a temporary file");
    }
    return file;
}

static bool move_to_disk(Spool *spool, Error *error) {
    char path[PATH_MAX];
    int file = temporary_file(path, error);
    if (file < 0) {
        return false;
    }
    unlink(path);
    if (!write_all(file, spool->memory.data, spool->size, error)) {
        close(file);
        return false;
    }
    buffer_free(&spool->memory);
    spool->file = file;
    spool->on_disk = true;
    return true;
}

bool spool_append(Spool *spool, const void *data, size_t size, Error *error) {
    if (!spool->on_disk && spool->size + size > SPOOL_MEMORY_LIMIT && !move_to_disk(spool, error)) {
        return false;
    }
    if (!spool->on_disk) {
        buffer_append(&spool->memory, data, size);
    }
    bool ok = spool->on_disk ? write_all(spool->file, data, size, error)
                             : buffer_check(&spool->memory, error);
    spool->size += ok ? size : 0;
    return ok;
}

static bool copy_stream(Spool *spool, int file, const char *path, Error *error) {
    char chunk[1 << 14];
    for (;;) {
        ssize_t got = read(file, chunk, sizeof chunk);
        if (got <= 0) {
            return got == 0 || fail_errno(error, "%s", path);
        }
        if (!spool_append(spool, chunk, (size_t)got, error)) {
            return false;
        }
    }
}

bool spool_open_file(Spool *spool, const char *path, Error *error) {
    *spool = (Spool){0};
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return fail_errno(error, "%s", path);
    }
    struct stat status;
    if (fstat(file, &status) == 0 && S_ISREG(status.st_mode)) {
        *spool = (Spool){.on_disk = true, .file = file, .size = (size_t)status.st_size};
        return true;
    }
    bool ok = copy_stream(spool, file, path, error); // a pipe cannot be read twice
    close(file);
    if (!ok) {
        spool_free(spool);
    }
    return ok;
}

bool spool_read(const Spool *spool, size_t offset, void *into, size_t size, size_t *got,
                Error *error) {
    size_t left = offset < spool->size ? spool->size - offset : 0;
    *got = size < left ? size : left;
    if (!spool->on_disk) {
        if (*got) {
            memcpy(into, spool->memory.data + offset, *got);
        }
        return true;
    }
    for (size_t done = 0; done < *got;) {
        ssize_t count =
            pread(spool->file, (char *)into + done, *got - done, (off_t)(offset + done));
        if (count < 0) {
            return fail_errno(error, "reading a file");
        }
        if (count == 0) {
            return fail(error, ERROR_INTERNAL, "a file shrank while it was read");
        }
        done += (size_t)count;
    }
    return true;
}

bool spool_view(Spool *spool, Slice *bytes, Error *error) {
    if (spool->on_disk && spool->memory.size != spool->size) {
        buffer_clear(&spool->memory);
        char *room = buffer_reserve(&spool->memory, spool->size);
        size_t got = 0;
        if (!buffer_check(&spool->memory, error) ||
            !spool_read(spool, 0, room, spool->size, &got, error)) {
            return false;
        }
        buffer_commit(&spool->memory, room + got);
    }
    *bytes = buffer_slice(&spool->memory);
    return true;
}

void spool_free(Spool *spool) {
    if (spool->on_disk) {
        close(spool->file);
    }
    buffer_free(&spool->memory);
    *spool = (Spool){0};
}
