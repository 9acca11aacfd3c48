#include "server/rules/teams.h"
#include "server/api/resources.h"

// `token` may be NULL.
static void emit_team(Buffer *out, const char *key, const TeamRow *team, const Token *token) {
    emit_object(out, key);
    emit_int(out, "id", team->id);
    emit_string(out, "name", team->name);
    if (token) {
        emit_string(out, "token", token->text);
    }
    instant_emit(out, "created_at", team->created_at);
    emit_bool(out, "disqualified", team->disqualified);
    emit_string(out, "reason", team->reason);
    emit_object_end(out);
}

bool me_get(Request *request, Error *error) {
    static const char *const roles[] = {
        [CALLER_NOBODY] = "nobody", [CALLER_TEAM] = "team", [CALLER_ORGANISER] = "organiser"};
    Context *context = &request->context;
    Registration registration = REGISTRATION_INVITED;
    TeamRow team = {0};
    if (!registration_read(context, &registration, error) ||
        (context->caller.team && !team_load(context, context->caller.team, &team, error))) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_string(out, "role", roles[context->caller.kind]);
    if (team.id) {
        emit_team(out, "team", &team, NULL);
    } else {
        emit_null(out, "team");
    }
    emit_string(out, "registration", registration_names[registration]);
    emit_object_end(out);
    return true;
}

bool teams_post(Request *request, Error *error) {
    const json_t *body = request_json(request, "name", error);
    const char *name = NULL;
    TeamRow team;
    Token token;
    if (!body || !field_require(body, "name", error) || !field_string(body, "name", &name, error) ||
        !team_register(&request->context, name, &team, &token, error)) {
        return false;
    }
    emit_team(request_reply(request, 201), NULL, &team, &token);
    return true;
}

bool teams_get(Request *request, Error *error) {
    int count = 0;
    const TeamRow *teams = db_teams(&request->context.session, &count, error);
    if (!teams) {
        return false;
    }
    Buffer *out = reply_object(request, 200);
    emit_array(out, "teams");
    for (int i = 0; i < count; i++) {
        emit_team(out, NULL, &teams[i], NULL);
    }
    emit_array_end(out);
    emit_object_end(out);
    return true;
}

bool team_patch(Request *request, Error *error) {
    json_t *body = request_json(request, "name disqualified reason", error);
    int64_t id = 0;
    TeamRow team;
    if (!body || !path_id(request, "team", &id, error) ||
        !team_edit(&request->context, id, body, &team, error)) {
        return false;
    }
    emit_team(request_reply(request, 200), NULL, &team, NULL);
    return true;
}

bool team_token_post(Request *request, Error *error) {
    int64_t id = 0;
    TeamRow team;
    Token token;
    if (!request_json(request, "", error) || !path_id(request, "team", &id, error) ||
        !team_rotate_token(&request->context, id, &team, &token, error)) {
        return false;
    }
    emit_team(request_reply(request, 201), NULL, &team, &token);
    return true;
}
