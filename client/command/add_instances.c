// `tourney instances add`: files, folders and archives become a competition's instances.
#include "base/pack.h"
#include "base/path.h"
#include "base/text.h"
#include "base/unpack.h"
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/request.h"
#include "sim/problem.h"

#include <fts.h>
#include <sys/stat.h>

static bool pack_file(ZipWriter *zip, const char *path, Error *error) {
    Buffer content = {0};
    bool ok = buffer_read_file(&content, path, error) &&
              zip_add(zip, path_name(path), buffer_slice(&content), error);
    buffer_free(&content);
    return ok;
}

static bool pack_path(ZipWriter *zip, const char *path, Error *error) {
    FTS *walk = fts_open((char *const[]){(char *)path, NULL}, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    if (!walk) {
        return fail_errno(error, "%s", path);
    }
    bool ok = true;
    for (FTSENT *file = fts_read(walk); ok && file; file = fts_read(walk)) {
        if (file->fts_level > 0 && path_is_litter(file->fts_name)) {
            fts_set(walk, file, FTS_SKIP);
        } else if (file->fts_info != FTS_D && file->fts_info != FTS_DP) {
            ok = pack_file(zip, file->fts_path, error);
        }
    }
    fts_close(walk);
    return ok;
}

// In one archive, so that the server adds all or none, and finds each matrix beside its instance.
static bool pack_paths(const json_t *paths, Spool *upload, Error *error) {
    ZipWriter *zip = zip_create(upload, error);
    if (!zip) {
        return false;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(paths); i++) {
        ok = pack_path(zip, json_string_value(json_array_get(paths, i)), error);
    }
    return zip_finish(zip, ok, error);
}

static bool open_lone_file(const char *path, Spool *upload, json_t *query, Error *error) {
    if (!spool_open_file(upload, input_path(path), error)) {
        return false;
    }
    bool archive = spool_is_packed(upload) || slice_ends_with(slice_of(path), ".tar");
    if (!json_object_get(query, "name") && !is_standard_stream(path) && !archive) {
        Slice stem = path_stem(path);
        json_object_set_new(query, "name", json_stringn_nocheck(stem.data, stem.size));
    }
    return true;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool run_add_instances(Invocation *invocation, Error *error) {
    const json_t *paths = json_object_get(invocation->values, "path");
    const char *first = json_string_value(json_array_get(paths, 0));
    json_t *query = given_subset(invocation, "competition name best_known " INSTANCE_PARAMETERS);
    Spool upload = {0};
    bool ok = json_array_size(paths) == 1 && !is_folder(first)
                  ? open_lone_file(first, &upload, query, error)
                  : pack_paths(paths, &upload, error);
    const char *route = invocation->command->route;
    json_t *reply =
        ok ? request_send_route(invocation->client, route, query, &upload, error) : NULL;
    spool_free(&upload);
    json_decref(query);
    return output_reply(invocation, reply, error);
}
