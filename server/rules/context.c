#include "server/rules/context.h"

#include "base/emit.h"
#include "db/audit.h"

#include <inttypes.h>
#include <stdio.h>

void context_start(Context *context, App *app, CallerKind caller, Instant now) {
    *context = (Context){.app = app, .caller = {caller, 0}, .now = now};
    context->session = (Session){.db = app->db, .arena = &context->arena};
}

bool context_finish(Context *context, bool ok, Error *error) {
    ok = ok && db_commit(&context->session, error);
    db_end(&context->session);
    arena_free(&context->arena);
    return ok;
}

bool context_audit(Context *context, const char *action, const char *competition, json_t *detail,
                   Error *error) {
    static const char *const actors[] = {
        [CALLER_NOBODY] = "nobody", [CALLER_ORGANISER] = "organiser", [CALLER_SERVER] = "server"};
    char team[32];
    snprintf(team, sizeof team, "team %" PRId64, context->caller.team);
    Buffer text = {.failed = !detail};
    emit_tree(&text, NULL, detail);
    json_decref(detail);
    const AuditRow event = {
        .at = context->now,
        .actor = context->caller.kind == CALLER_TEAM ? team : actors[context->caller.kind],
        .action = action,
        .competition = competition,
        .detail = text.data,
    };
    bool ok = buffer_check(&text, error) && db_add_audit(&context->session, &event, error);
    buffer_free(&text);
    return ok;
}
