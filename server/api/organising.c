// Settings, rescoring, the audit log and backups.
#include "db/audit.h"
#include "server/api/resources.h"
#include "server/rules/rescoring.h"
#include "server/rules/teams.h"

bool settings_get(Request *request, Error *error) {
    Registration registration = REGISTRATION_INVITED;
    if (!registration_read(&request->context, &registration, error)) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_string(out, "registration", registration_names[registration]);
    emit_object_end(out);
    return true;
}

bool settings_patch(Request *request, Error *error) {
    const json_t *body = request_json(request, "registration", error);
    int choice = -1;
    return body && field_choice(body, "registration", registration_names, &choice, error) &&
           (choice < 0 || registration_set(&request->context, (Registration)choice, error)) &&
           settings_get(request, error);
}

bool organiser_token_post(Request *request, Error *error) {
    Token token;
    if (!request_json(request, "", error) ||
        !organiser_token_rotate(&request->context, &token, error)) {
        return false;
    }
    Buffer *out = reply_object(request, 201);
    emit_string(out, "token", token.text);
    emit_object_end(out);
    return true;
}

static void emit_rescoring(Buffer *out, const Rescoring *rescoring) {
    emit_int(out, "submissions", rescoring->submissions);
    emit_array(out, "changes");
    for (int i = 0; i < rescoring->score_count; i++) {
        const ScoreChange *change = &rescoring->scores[i];
        emit_object(out, NULL);
        emit_int(out, "submission", change->submission);
        emit_string(out, "team", change->team);
        emit_number(out, "old_score", change->old_score);
        emit_number(out, "new_score", change->new_score);
        emit_object_end(out);
    }
    emit_array_end(out);
    emit_array(out, "ranks");
    for (int i = 0; i < rescoring->rank_count; i++) {
        emit_object(out, NULL);
        emit_string(out, "team", rescoring->ranks[i].team);
        emit_int(out, "old_rank", rescoring->ranks[i].old_rank);
        emit_int(out, "new_rank", rescoring->ranks[i].new_rank);
        emit_object_end(out);
    }
    emit_array_end(out);
}

bool rescore_post(Request *request, Error *error) {
    json_t *body = request_json(request, "apply samples exact skip", error);
    bool apply = false;
    if (!body || !field_bool(body, "apply", &apply, error)) {
        return false;
    }
    json_object_del(body, "apply");
    Rescoring rescoring;
    if (!competition_rescore(&request->context, request->path_values[0], body, apply, &rescoring,
                             error)) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_bool(out, "applied", apply);
    emit_rescoring(out, &rescoring);
    emit_object_end(out);
    return true;
}

bool audit_get(Request *request, Error *error) {
    int64_t before = 0;
    int64_t limit = 0;
    int count = 0;
    const char *competition = exchange_query(request->exchange, "competition");
    const AuditRow *events =
        query_page(request, &before, &limit, error)
            ? db_audit(&request->context.session, competition, before, limit, &count, error)
            : NULL;
    if (!events) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_array(out, "events");
    for (const AuditRow *event = events; event < events + count; event++) {
        emit_object(out, NULL);
        emit_int(out, "id", event->id);
        instant_emit(out, "at", event->at);
        emit_string(out, "actor", event->actor);
        emit_string(out, "action", event->action);
        emit_string(out, "competition", event->competition);
        emit_raw(out, "detail", slice_of(event->detail));
        emit_object_end(out);
    }
    emit_array_end(out);
    emit_object_end(out);
    return true;
}

bool backup_get(Request *request, Error *error) {
    Context *context = &request->context;
    Spool *copy = arena_spool(&context->arena, error);
    // A backup holds the secrets, so taking one leaves a trace.
    if (!copy || !db_backup(&context->session, copy, error) ||
        !db_begin_write(&context->session, error) ||
        !context_audit(context, "backup", NULL, json_object(), error)) {
        return false;
    }
    exchange_reply_spool(request->exchange, 200, "application/vnd.sqlite3", copy);
    reply_name_file(request, "tourney-backup.db");
    return true;
}
