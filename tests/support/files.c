#include "tests/support/files.h"

#include "tests/support/http.h"

#include <ftw.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    abort();
}

void *keep(void *block) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static Buffer kept;
    if (!block) {
        give_up("out of memory");
    }
    pthread_mutex_lock(&lock);
    buffer_append(&kept, &block, sizeof block);
    pthread_mutex_unlock(&lock);
    return block;
}

Slice file_content(const char *path) {
    Buffer content = {0};
    Error error;
    if (!buffer_read_file(&content, path, &error)) {
        give_up("%s", error.message);
    }
    return (Slice){keep(content.data), content.size};
}

const char *optional_data(const char *name) {
    const char *folder = getenv("TOURNEY_DATA");
    const char *path = text_of("%s/%s", folder ? folder : SOURCE_DIR "/../shared/data", name);
    return access(path, R_OK) == 0 ? path : NULL;
}

void scratch_create(char *path, size_t size) {
    const char *folder = getenv("TMPDIR");
    snprintf(path, size, "%s/tourney-test-XXXXXX", folder ? folder : "/tmp");
    if (!mkdtemp(path)) {
        give_up("cannot create %s", path);
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void scratch_remove(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
