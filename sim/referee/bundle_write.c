#include "base/emit.h"
#include "sim/referee/bundle.h"
#include "sim/referee/seal.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    PATH_SIZE = MAX_MEMBER_NAME + 64,
};

// Frees the content.
static bool add_buffer(ZipWriter *zip, const char *path, Buffer *content, Error *error) {
    bool ok = buffer_check(content, error) && zip_add(zip, path, buffer_slice(content), error);
    buffer_free(content);
    return ok;
}

bool bundle_add_manifest(ZipWriter *zip, const Manifest *manifest, Error *error) {
    const Competition *competition = manifest->board->competition;
    Buffer out = {0};
    emit_object(&out, NULL);
    emit_string(&out, "format", BUNDLE_FORMAT);
    emit_int(&out, "version", BUNDLE_VERSION);
    emit_int(&out, "scorer_version", SCORER_VERSION);
    emit_object(&out, "rules");
    competition_emit_rules(competition, manifest->with_seed, &out);
    emit_object_end(&out);
    secret_emit(competition, manifest->with_secret, &out);
    roster_emit(manifest->roster, &out);
    emit_array(&out, "submissions");
    for (int i = 0; i < manifest->submission_count; i++) {
        emit_int(&out, NULL, manifest->submissions[i]);
    }
    emit_array_end(&out);
    emit_object(&out, "leaderboard");
    board_emit(manifest->board, &out);
    emit_object_end(&out);
    emit_object_end(&out);
    return add_buffer(zip, BUNDLE_MANIFEST, &out, error);
}

bool bundle_add_instances(ZipWriter *zip, const char *folder, const Roster *roster, Error *error) {
    for (const Member *member = roster->members; member < roster->members + roster->count;
         member++) {
        Instance *instance = roster->load(roster->load_context, member, error);
        if (!instance) {
            return false;
        }
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s%s.%s", folder, member->name,
                 instance->problem->file_extension);
        Buffer file = {0};
        instance->problem->write(instance, &file);
        instance_release(instance);
        if (!add_buffer(zip, path, &file, error)) {
            return false;
        }
    }
    return true;
}

const char *packed_extension(const Spool *file) {
    char first = 0;
    size_t got = 0;
    Error ignored; // whoever reads the rest will meet it
    return spool_read(file, 0, &first, 1, &got, &ignored) && first == 'P' ? "zip" : "gz";
}

bool bundle_add_submission(ZipWriter *zip, const Submission *submission, const Problem *problem,
                           const Roster *roster, const Spool *file, Error *error) {
    Buffer out = {0};
    emit_object(&out, NULL);
    submission_emit(submission, problem, roster, &out);
    emit_int(&out, "turn", submission->turn);
    emit_string(&out, "lone_instance", submission->lone_instance);
    emit_object_end(&out);
    char record_path[PATH_SIZE];
    char file_path[PATH_SIZE];
    snprintf(record_path, PATH_SIZE, "submissions/%" PRId64 ".json", submission->id);
    snprintf(file_path, PATH_SIZE, "files/%" PRId64 ".%s", submission->id, packed_extension(file));
    return add_buffer(zip, record_path, &out, error) && zip_add_packed(zip, file_path, file, error);
}
