#include "server/api/resources.h"
#include "server/rules/competitions.h"
#include "server/rules/sight.h"
#include "server/rules/submitting.h"
#include "sim/referee/bundle.h"

#include <inttypes.h>

static bool reply_dry_run(Request *request, const Upload *upload, Error *error) {
    int covered = 0;
    if (!submit_dry_run(&request->context, upload, &covered, error)) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_bool(out, "dry_run", true);
    emit_bool(out, "valid", true);
    emit_int(out, "covered", covered);
    emit_object_end(out);
    return true;
}

bool submissions_post(Request *request, Error *error) {
    Upload upload = {
        .competition = request->path_values[0],
        .file = exchange_body(request->exchange),
        .lone_instance = exchange_query(request->exchange, "instance"),
    };
    bool dry_run = false;
    if (!query_bool(request, "dry_run", &dry_run, error) ||
        !idempotency_key(request, &upload.idempotency_key, error)) {
        return false;
    }
    if (dry_run) {
        return reply_dry_run(request, &upload, error);
    }
    Dossier dossier;
    if (!submit_file(&request->context, &upload, &dossier, error)) {
        return false;
    }
    reply_dossier(request, 201, &dossier);
    return reply_quota(request, &dossier.competition, error);
}

bool submissions_get(Request *request, Error *error) {
    Context *context = &request->context;
    Competition competition;
    SubmissionFilter filter = {.competition = request->path_values[0]};
    if (!query_page(request, &filter.before, &filter.limit, error) ||
        !query_int(request, "team_id", 1, INT64_MAX, &filter.team, error) ||
        !competition_load(context, filter.competition, &competition, error)) {
        return false;
    }
    Sight sight = sight_of(context, &competition);
    filter.hidden_from = sight.hidden_from;
    filter.viewer = sight.team;
    int count = 0;
    const SubmissionRow *rows = db_submissions(&context->session, &filter, &count, error);
    const Submission *submissions = submissions_of(context, rows, count, error);
    if (!submissions) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_array(out, "submissions");
    for (int i = 0; i < count; i++) {
        emit_object(out, NULL);
        submission_emit_summary(&submissions[i], out);
        emit_object_end(out);
    }
    emit_array_end(out);
    emit_object_end(out);
    return true;
}

bool submission_get(Request *request, Error *error) {
    Dossier dossier;
    if (!path_dossier(request, &dossier, error)) {
        return false;
    }
    reply_dossier(request, 200, &dossier);
    return true;
}

bool submission_patch(Request *request, Error *error) {
    json_t *body = request_json(request, "disqualified reason", error);
    int64_t id = 0;
    Dossier dossier;
    if (!body || !field_require(body, "disqualified", error) ||
        !path_id(request, "submission", &id, error) ||
        !submission_edit(&request->context, id, body, &dossier, error)) {
        return false;
    }
    reply_dossier(request, 200, &dossier);
    return true;
}

bool submission_file_get(Request *request, Error *error) {
    Dossier dossier;
    Spool *file = path_dossier(request, &dossier, error)
                      ? dossier_file(&request->context, &dossier, error)
                      : NULL;
    if (!file) {
        return false;
    }
    reply_name_file(request, "submission-%" PRId64 ".%s", dossier.submission.id,
                    packed_extension(file));
    exchange_reply_spool(request->exchange, 200, "application/octet-stream", file);
    return true;
}
