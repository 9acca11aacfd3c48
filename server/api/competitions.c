#include "server/rules/competitions.h"
#include "db/instances.h"
#include "server/api/resources.h"
#include "server/rules/admission.h"
#include "server/rules/sight.h"
#include "sim/referee/seal.h"

static const char *state_of(const Competition *competition, Instant now) {
    if (competition_has_closed(competition, now)) {
        return "closed";
    }
    return competition_has_opened(competition, now) ? "open" : "upcoming";
}

static bool emit_competition(Context *context, const Competition *competition, Buffer *out,
                             Error *error) {
    int64_t instance_count = 0;
    if (!db_count_members(&context->session, competition->id, &instance_count, error)) {
        return false;
    }
    Sight sight = sight_of(context, competition);
    emit_object(out, NULL);
    competition_emit_rules(competition, sight.seed, out);
    emit_string(out, "state", state_of(competition, context->now));
    emit_bool(out, "frozen", competition_is_frozen(competition, context->now));
    emit_bool(out, "minimised", competition->problem->minimised);
    emit_int(out, "instance_count", instance_count);
    secret_emit(competition, sight.secret, out);
    emit_int(out, "scorer_version", SCORER_VERSION);
    instant_emit(out, "created_at", competition->created_at);
    emit_object_end(out);
    return true;
}

bool competitions_get(Request *request, Error *error) {
    int count = 0;
    const Competition *competitions = competitions_load(&request->context, &count, error);
    bool ok = competitions != NULL;
    Buffer *out = reply_object(request, 200);
    emit_array(out, "competitions");
    for (int i = 0; ok && i < count; i++) {
        ok = emit_competition(&request->context, &competitions[i], out, error);
    }
    emit_array_end(out);
    emit_object_end(out);
    return ok;
}

bool competitions_post(Request *request, Error *error) {
    const json_t *body = request_json(request, COMPETITION_FIELDS, error);
    Competition competition;
    return body && competition_create(&request->context, body, &competition, error) &&
           emit_competition(&request->context, &competition, request_reply(request, 201), error);
}

bool competition_get(Request *request, Error *error) {
    Competition competition;
    return competition_load(&request->context, request->path_values[0], &competition, error) &&
           emit_competition(&request->context, &competition, request_reply(request, 200), error);
}

bool competition_patch(Request *request, Error *error) {
    json_t *body = request_json(request, COMPETITION_FIELDS, error);
    Competition competition;
    return body &&
           competition_edit(&request->context, request->path_values[0], body, &competition,
                            error) &&
           emit_competition(&request->context, &competition, request_reply(request, 200), error);
}

bool competition_remove(Request *request, Error *error) {
    request_reply(request, 204);
    return competition_delete(&request->context, request->path_values[0], error);
}

bool quota_get(Request *request, Error *error) {
    Competition competition;
    Quota quota;
    if (!competition_load(&request->context, request->path_values[0], &competition, error) ||
        !quota_read(&request->context, &competition, &quota, error)) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    quota_emit(out, "daily_quota", competition.daily_quota);
    emit_int(out, "daily_used", quota.daily_used);
    quota_emit(out, "daily_left", quota.daily_left);
    instant_emit(out, "resets_at", quota.resets_at);
    quota_emit(out, "total_quota", competition.total_quota);
    emit_int(out, "total_used", quota.total_used);
    quota_emit(out, "total_left", quota.total_left);
    emit_object_end(out);
    return true;
}
