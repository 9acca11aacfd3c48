#include "base/fields.h"
#include "base/path.h"
#include "base/unpack.h"
#include "sim/referee/bundle.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    KEY_SIZE = 2 * MAX_MEMBER_NAME,
    MAX_BUNDLE_ENTRIES = 10000000,
    MAX_EXPANSION = 1100, // deflate cannot do better, so more means archives within archives
    MAX_RECORD_BYTES = 64 << 20,
};

// "a/b/files/7.gz" gives "files/7", and the manifest "/bundle".
static void key_of(const char *path, char key[KEY_SIZE]) {
    const char *name = path_name(path);
    const char *folder = name > path ? name - 1 : name;
    while (folder > path && folder[-1] != '/') {
        folder--;
    }
    bool at_top = name == path || strcmp(name, BUNDLE_MANIFEST) == 0;
    Slice stem = path_stem(path);
    snprintf(key, KEY_SIZE, "%.*s/%.*s", at_top ? 0 : (int)(name - 1 - folder), folder,
             (int)stem.size, stem.data);
}

static bool copy_file(Unpacker *unpacker, const char *path, Bundle *bundle, Error *error) {
    char key[KEY_SIZE];
    key_of(path, key);
    if (json_object_get(bundle->places, key)) {
        return fail(error, ERROR_INVALID, "%.200s is there twice", path);
    }
    size_t start = bundle->contents->size;
    Slice chunk = {0};
    do {
        if (!unpack_read(unpacker, &chunk, error) ||
            !spool_append(bundle->contents, chunk.data, chunk.size, error)) {
            return false;
        }
    } while (chunk.size > 0);
    json_t *place =
        json_pack("[II]", (json_int_t)start, (json_int_t)(bundle->contents->size - start));
    return json_object_set_new_nocheck(bundle->places, key, place) == 0 ||
           fail(error, ERROR_UNAVAILABLE, "out of memory for the list of files");
}

static bool copy_files(const Spool *archive, Bundle *bundle, Error *error) {
    const UnpackLimits limits = {(uint64_t)archive->size * MAX_EXPANSION, MAX_BUNDLE_ENTRIES};
    Unpacker *unpacker = unpack_open(archive, limits, error);
    const char *path = NULL;
    bool ok = unpacker && unpack_next(unpacker, &path, error);
    while (ok && path && unpack_is_archive(unpacker)) {
        ok = copy_file(unpacker, path, bundle, error) && unpack_next(unpacker, &path, error);
    }
    unpack_close(unpacker);
    return ok;
}

static bool check_format(const json_t *manifest, Error *error) {
    const char *format = json_string_value(json_object_get(manifest, "format"));
    json_int_t version = json_integer_value(json_object_get(manifest, "version"));
    if (!format || strcmp(format, BUNDLE_FORMAT) != 0 || version < 1) {
        return fail(error, ERROR_INVALID, BUNDLE_MANIFEST " is not that of a Tourney bundle");
    }
    return version <= BUNDLE_VERSION ||
           fail(error, ERROR_INVALID,
                "the bundle has version %" PRId64 ", from a newer Tourney; this one reads up to %d",
                (int64_t)version, BUNDLE_VERSION);
}

bool bundle_open(const char *path, Bundle *bundle, Arena *arena, Error *error) {
    *bundle = (Bundle){.contents = arena_spool(arena, error)};
    bundle->places = arena_own_json(arena, json_object(), error);
    Spool archive = {0};
    if (!bundle->contents || !spool_open_file(&archive, path, error)) {
        return false;
    }
    bool ok = copy_files(&archive, bundle, error) &&
              (json_object_get(bundle->places, "/bundle") ||
               fail(error, ERROR_INVALID, "not a bundle: it has no " BUNDLE_MANIFEST));
    spool_free(&archive);
    bundle->manifest = ok ? bundle_read_json(bundle, "", "bundle", arena, error) : NULL;
    return (bundle->manifest && check_format(bundle->manifest, error)) ||
           fail_at(error, "%s", path);
}

Spool *bundle_read(const Bundle *bundle, const char *folder, const char *stem, Arena *arena,
                   Error *error) {
    char key[KEY_SIZE];
    snprintf(key, sizeof key, "%s/%s", folder, stem);
    const json_t *place = json_object_get(bundle->places, key);
    if (!place) {
        error_set(error, ERROR_INVALID, "%s is missing from the bundle", key);
        return NULL;
    }
    size_t offset = (size_t)json_integer_value(json_array_get(place, 0));
    size_t end = offset + (size_t)json_integer_value(json_array_get(place, 1));
    Spool *file = arena_spool(arena, error);
    char chunk[1 << 15];
    for (size_t got = 0; file && offset < end; offset += got) {
        size_t wanted = end - offset < sizeof chunk ? end - offset : sizeof chunk;
        if (!spool_read(bundle->contents, offset, chunk, wanted, &got, error) ||
            !spool_append(file, chunk, got, error)) {
            return NULL;
        }
    }
    return file;
}

json_t *bundle_read_json(const Bundle *bundle, const char *folder, const char *stem, Arena *arena,
                         Error *error) {
    Spool *file = bundle_read(bundle, folder, stem, arena, error);
    if (file && file->size > MAX_RECORD_BYTES) {
        error_set(error, ERROR_TOO_LARGE, "%s.json has more than %d MB", stem,
                  MAX_RECORD_BYTES >> 20);
        return NULL;
    }
    Slice text;
    return file && spool_view(file, &text, error)
               ? arena_own_json(arena, fields_parse(text, error), error)
               : NULL;
}
