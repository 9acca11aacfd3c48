#include "server/rules/attempts.h"
#include "server/api/episode_state.h"
#include "server/api/resources.h"
#include "server/rules/competitions.h"
#include "server/rules/live.h"

enum {
    MAX_LISTED_ATTEMPTS = 1000,
};

static void emit_attempt(Buffer *out, const AttemptRow *attempt) {
    static const char *const states[] = {[ATTEMPT_OPEN] = "open",
                                         [ATTEMPT_FINISHING] = "finishing",
                                         [ATTEMPT_FINISHED] = "finished",
                                         [ATTEMPT_VOID] = "void"};
    emit_object(out, NULL);
    emit_string(out, "id", attempt->id);
    emit_string(out, "competition", attempt->competition);
    emit_string(out, "team", attempt->team);
    emit_int(out, "team_id", attempt->team_id);
    emit_string(out, "state", states[attempt->state]);
    instant_emit(out, "started_at", attempt->started_at);
    instant_emit(out, "expires_at", attempt->expires_at);
    if (attempt->submission) {
        emit_int(out, "submission", attempt->submission);
    } else {
        emit_null(out, "submission");
    }
    emit_object_end(out);
}

bool attempts_post(Request *request, Error *error) {
    Context *context = &request->context;
    const char *key = NULL;
    AttemptRow attempt;
    Competition competition;
    if (!request_json(request, "", error) || !idempotency_key(request, &key, error) ||
        !attempt_start(context, request->path_values[0], key, &attempt, error) ||
        !competition_load(context, attempt.competition, &competition, error)) {
        return false;
    }
    emit_attempt(request_reply(request, 201), &attempt);
    return reply_quota(request, &competition, error);
}

bool attempts_get(Request *request, Error *error) {
    Context *context = &request->context;
    Competition competition;
    int count = 0;
    const AttemptRow *attempts =
        competition_load(context, request->path_values[0], &competition, error)
            ? db_attempts(&context->session, competition.id, context->caller.team,
                          MAX_LISTED_ATTEMPTS, &count, error)
            : NULL;
    if (!attempts) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_array(out, "attempts");
    for (int i = 0; i < count; i++) {
        emit_attempt(out, &attempts[i]);
    }
    emit_array_end(out);
    emit_object_end(out);
    return true;
}

bool attempt_get(Request *request, Error *error) {
    AttemptRow attempt;
    if (!attempt_load(&request->context, request->path_values[0], &attempt, error)) {
        return false;
    }
    emit_attempt(request_reply(request, 200), &attempt);
    return true;
}

bool attempt_finish_post(Request *request, Error *error) {
    Dossier dossier;
    if (!request_json(request, "", error) ||
        !attempt_finish(&request->context, request->path_values[0], &dossier, error)) {
        return false;
    }
    reply_dossier(request, 201, &dossier);
    return true;
}

static bool read_opening(Request *request, LiveOpening *opening, Error *error) {
    const json_t *body = request_json(request, "attempt instances", error);
    if (!body) {
        return fail_at(error, "an attempt's episodes and noise are set by its competition");
    }
    const json_t *listed = json_object_get(body, "instances");
    size_t count = json_array_size(listed);
    if (count == 0) {
        return fail(error, ERROR_MALFORMED, "instances: expected an array of one or more names");
    }
    const char **names = arena_allocate(&request->context.arena, count, sizeof *names, error);
    for (size_t i = 0; names && i < count; i++) {
        names[i] = json_string_value(json_array_get(listed, i));
        if (!names[i]) {
            return fail(error, ERROR_MALFORMED, "instances[%zu]: expected a name, found %s", i,
                        value_type_name(json_array_get(listed, i)));
        }
    }
    *opening = (LiveOpening){.names = names, .count = (int)count};
    return names && field_string(body, "attempt", &opening->attempt, error) &&
           idempotency_key(request, &opening->idempotency_key, error);
}

bool live_episodes_post(Request *request, Error *error) {
    if (exchange_moves_to(request->exchange, LANE_QUICK)) {
        return true;
    }
    LiveOpening opening = {0};
    Batch *batch = request_identify(request, error) && read_opening(request, &opening, error)
                       ? live_open(&request->context, &opening, error)
                       : NULL;
    if (!batch) {
        return false;
    }
    Buffer *out = reply_object(request, 201);
    pthread_mutex_lock(&batch->lock);
    episode_state_emit(out, batch, false);
    pthread_mutex_unlock(&batch->lock);
    emit_object_end(out);
    batch_release(request->app->live_batches, batch);
    return true;
}
