#include "sim/instance_set.h"

#include "base/file_list.h"
#include "base/text.h"

#include <stdlib.h>

#define MATRIX_PREFIX "adj-"

int instance_set_find(const InstanceSet *set, const char *name) {
    const json_t *index = json_object_get(set->indices, name);
    return index ? (int)json_integer_value(index) : -1;
}

bool instance_set_add(InstanceSet *set, const char *name, Instance *instance, Error *error) {
    if (instance_set_find(set, name) >= 0) {
        return fail(error, ERROR_INVALID, "two instances are named %s", name);
    }
    set->indices = set->indices ? set->indices : json_object();
    bool room = buffer_reserve(&set->storage, sizeof(NamedInstance)) != NULL;
    set->items = (NamedInstance *)set->storage.data;
    char *copy = room ? strdup(name) : NULL;
    if (!copy || json_object_set_new_nocheck(set->indices, name, json_integer(set->count)) != 0) {
        free(copy);
        return fail(error, ERROR_UNAVAILABLE, "out of memory");
    }
    set->items[set->count++] = (NamedInstance){copy, instance_retain(instance)};
    buffer_commit(&set->storage, (char *)(set->items + set->count));
    return true;
}

void instance_set_free(InstanceSet *set) {
    for (int i = 0; i < set->count; i++) {
        free(set->items[i].name);
        instance_release(set->items[i].instance);
    }
    buffer_free(&set->storage);
    json_decref(set->indices);
    *set = (InstanceSet){0};
}

static bool is_matrix(const ListedFile *file) {
    return slice_starts_with(slice_of(file->stem), MATRIX_PREFIX);
}

static bool count_instances(const FileList *list, int *count, Error *error) {
    for (const ListedFile *file = list->files; file < list->files + list->count; file++) {
        if (!is_matrix(file)) {
            ++*count;
            continue;
        }
        const char *name = file->stem + strlen(MATRIX_PREFIX);
        if (!file_list_find(list, name)) {
            return fail(error, ERROR_INVALID,
                        "%s: the archive has no instance %s for this distance matrix", file->path,
                        name);
        }
        if (file->content.size == 0) {
            return fail(error, ERROR_INVALID, "%s: the file is empty", file->path);
        }
    }
    return true;
}

static Instance *read_listed(const Problem *problem, const FileList *list, const ListedFile *file,
                             const json_t *parameters, Error *error) {
    Buffer matrix_name = {0};
    buffer_printf(&matrix_name, MATRIX_PREFIX "%s", file->stem);
    Instance *instance = NULL;
    if (buffer_check(&matrix_name, error)) {
        const ListedFile *matrix = file_list_find(list, matrix_name.data);
        InstanceOptions options = {matrix ? matrix->content : (Slice){0}, parameters};
        instance = problem->read(file->content, &options, error);
    }
    buffer_free(&matrix_name);
    if (!instance && list->is_archive) {
        error_locate(error, "%s", file->path);
    }
    return instance;
}

static bool count_memory(const Instance *instance, size_t *memory, Error *error) {
    *memory += instance->bytes;
    return *memory <= INSTANCE_UPLOAD_MAX_MEMORY ||
           fail(error, ERROR_TOO_LARGE,
                "the instances take more than the limit of %d MB of memory; send fewer at a time",
                INSTANCE_UPLOAD_MAX_MEMORY >> 20);
}

static bool load_files(InstanceSet *set, const Problem *problem, const FileList *list,
                       const char *name, const json_t *parameters, Error *error) {
    int count = 0;
    if (!count_instances(list, &count, error)) {
        return false;
    }
    if (!list->is_archive && !name) {
        return fail(error, ERROR_MALFORMED, "name: a lone file needs a name; or send an archive");
    }
    bool ok = true;
    size_t memory = 0;
    for (const ListedFile *file = list->files; ok && file < list->files + list->count; file++) {
        if (!is_matrix(file)) {
            Instance *instance = read_listed(problem, list, file, parameters, error);
            ok = instance && count_memory(instance, &memory, error) &&
                 instance_set_add(set, name && count == 1 ? name : file->stem, instance, error);
            instance_release(instance);
        }
    }
    return ok;
}

bool instance_set_load(InstanceSet *set, const Problem *problem, const Spool *upload,
                       const char *name, const json_t *parameters, Error *error) {
    const UnpackLimits limits = {INSTANCE_UPLOAD_MAX_BYTES, INSTANCE_UPLOAD_MAX_ENTRIES};
    FileList list = {0};
    bool ok = file_list_unpack(&list, upload, limits, error) &&
              load_files(set, problem, &list, name, parameters, error);
    file_list_free(&list);
    return ok;
}
