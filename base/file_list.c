#include "base/file_list.h"

#include "base/path.h"

#include <stdlib.h>

// `bytes` may move while it grows, so files are first laid end to end in it, each as its path, its
// stem and its content with a NUL after each, and only their sizes are noted.
static bool gather(FileList *list, Unpacker *unpacker, Buffer *sizes, Error *error) {
    for (const char *path = NULL; unpack_next(unpacker, &path, error);) {
        if (!path) {
            return buffer_check(&list->bytes, error) && buffer_check(sizes, error);
        }
        if (path_is_document(path)) {
            continue;
        }
        Slice stem = path_stem(path);
        buffer_printf(&list->bytes, "%s%c%.*s%c", path, 0, (int)stem.size, stem.data, 0);
        size_t start = list->bytes.size;
        if (!unpack_read_all(unpacker, &list->bytes, error)) {
            return *path && fail_at(error, "%s", path);
        }
        size_t size = list->bytes.size - start;
        buffer_append(sizes, &size, sizeof size);
        buffer_append_char(&list->bytes, '\0');
    }
    return false;
}

static int compare_stems(const void *left, const void *right) {
    return strcmp(((const ListedFile *)left)->stem, ((const ListedFile *)right)->stem);
}

static bool index_files(FileList *list, const Buffer *sizes, Error *error) {
    size_t count = sizes->size / sizeof(size_t);
    if (count == 0) {
        return fail(error, ERROR_INVALID,
                    "the archive holds no files, apart from folders, metadata and documents");
    }
    list->files = allocate(count, sizeof *list->files, error);
    if (!list->files) {
        return false;
    }
    list->count = (int)count;
    const char *at = list->bytes.data;
    for (size_t i = 0; i < count; i++) {
        ListedFile *file = &list->files[i];
        file->path = at;
        file->stem = file->path + strlen(file->path) + 1;
        file->content = (Slice){file->stem + strlen(file->stem) + 1, ((size_t *)sizes->data)[i]};
        at = file->content.data + file->content.size + 1;
    }
    qsort(list->files, count, sizeof *list->files, compare_stems);
    for (const ListedFile *file = list->files + 1; file < list->files + count; file++) {
        if (compare_stems(file - 1, file) == 0) {
            return fail(error, ERROR_INVALID, "the name %s is given twice, by %s and by %s",
                        file->stem, file[-1].path, file->path);
        }
    }
    return true;
}

bool file_list_unpack(FileList *list, const Spool *spool, UnpackLimits limits, Error *error) {
    Unpacker *unpacker = unpack_open(spool, limits, error);
    if (!unpacker) {
        return false;
    }
    list->is_archive = unpack_is_archive(unpacker);
    Buffer sizes = {0};
    bool ok = gather(list, unpacker, &sizes, error) && index_files(list, &sizes, error);
    buffer_free(&sizes);
    unpack_close(unpacker);
    return ok;
}

const ListedFile *file_list_find(const FileList *list, const char *stem) {
    ListedFile key = {.stem = stem};
    return list->count ? bsearch(&key, list->files, (size_t)list->count, sizeof key, compare_stems)
                       : NULL;
}

void file_list_free(FileList *list) {
    free(list->files);
    buffer_free(&list->bytes);
    *list = (FileList){0};
}
