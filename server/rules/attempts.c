#include "server/rules/attempts.h"

#include "server/rules/admission.h"
#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "server/rules/live.h"
#include "server/rules/submitting.h"

enum {
    MAX_OPEN_ATTEMPTS = 32, // of one team
};

bool attempt_load(Context *context, const char *id, AttemptRow *attempt, Error *error) {
    if (!db_attempt(&context->session, id, attempt, error)) {
        return false;
    }
    if (!attempt->id) {
        return fail(error, ERROR_NOT_FOUND, "there is no attempt \"%.64s\"", id);
    }
    if (context->caller.kind == CALLER_NOBODY) {
        return fail(error, ERROR_UNAUTHENTICATED, "an attempt needs its team's token");
    }
    return context->caller.kind != CALLER_TEAM || context->caller.team == attempt->team_id ||
           fail(error, ERROR_FORBIDDEN, "the attempt is another team's");
}

bool attempt_check_held(const Context *context, const AttemptRow *attempt, Error *error) {
    return server_name_holds(&context->app->name, attempt->id) ||
           fail(error, ERROR_MISDIRECTED,
                "the attempt is held by the server %s, and this is %s; if that one has died, the "
                "attempt will soon be void",
                server_name_of_id(attempt->id).text, context->app->name.text);
}

static bool make_void(Context *context, const AttemptRow *attempt, Error *error) {
    return db_set_attempt_state(&context->session, attempt->id, ATTEMPT_VOID, error) &&
           context_audit(
               context, "attempt.void", attempt->competition,
               json_pack("{sssI}", "attempt", attempt->id, "team_id", (json_int_t)attempt->team_id),
               error);
}

static bool check_few_open(Context *context, Error *error) {
    int count = 0;
    const AttemptRow *unfinished = db_unfinished_attempts(&context->session, &count, error);
    int own = 0;
    for (int i = 0; unfinished && i < count; i++) {
        own += unfinished[i].team_id == context->caller.team;
    }
    return unfinished &&
           (own < MAX_OPEN_ATTEMPTS ||
            fail(error, ERROR_CONFLICT, "the team has %d unfinished attempts; finish one", own));
}

bool attempt_start(Context *context, const char *competition, const char *key, AttemptRow *attempt,
                   Error *error) {
    Session *session = &context->session;
    Competition rules;
    if (!competition_lock(context, competition, &rules, error) ||
        !db_attempt_by_key(session, competition, context->caller.team, key, attempt, error)) {
        return false;
    }
    if (attempt->id) {
        return true;
    }
    if (rules.mode != MODE_LIVE) {
        return fail(error, ERROR_CONFLICT, "%s is entered by a file, not an attempt", competition);
    }
    if (context->app->draining) {
        error_set(error, ERROR_UNAVAILABLE, "the server is stopping, and starts no attempts");
        error->retry_after = 1;
        return false;
    }
    char id[HELD_ID_SIZE];
    server_name_make_id(&context->app->name, id);
    const AttemptRow started = {
        .id = id,
        .competition = competition,
        .team_id = context->caller.team,
        .state = ATTEMPT_OPEN,
        .started_at = context->now,
        .expires_at = context->now + rules.attempt_seconds * INSTANT_SECOND,
    };
    return admission_check(context, &rules, error) && check_few_open(context, error) &&
           db_add_attempt(session, &started, key, error) &&
           attempt_load(context, id, attempt, error);
}

// The first commit. Gives the attempt as it is then, with its openings.
static const OpeningRow *stop_stepping(Context *context, const char *id, AttemptRow *attempt,
                                       int *count, Error *error) {
    Session *session = &context->session;
    bool ok = db_begin_write(session, error) && attempt_load(context, id, attempt, error) &&
              (attempt->state != ATTEMPT_VOID || live_refuse_ended(attempt, error)) &&
              (attempt->state == ATTEMPT_FINISHED || attempt_check_held(context, attempt, error)) &&
              (attempt->state != ATTEMPT_OPEN ||
               db_set_attempt_state(session, id, ATTEMPT_FINISHING, error));
    const OpeningRow *openings = ok ? db_openings(session, id, count, error) : NULL;
    return openings && db_commit(session, error) ? openings : NULL;
}

static bool score_steps(Context *context, const AttemptRow *attempt, const OpeningRow *openings,
                        int count, Dossier *dossier, PackedFile *packed, Error *error) {
    Spool *steps = arena_spool(&context->arena, error);
    const Entry entry = {&dossier->competition, &dossier->roster, steps, .attempt = attempt->id};
    dossier->submission = (Submission){
        .team_id = attempt->team_id,
        .submitted_at = context->now < attempt->expires_at ? context->now : attempt->expires_at - 1,
        .attempt = attempt->id,
        .turn = attempt->turn,
        .sha256 = packed->sha256.text,
    };
    return steps && competition_load(context, attempt->competition, &dossier->competition, error) &&
           roster_load(context, &dossier->competition, &dossier->roster, error) &&
           live_write_steps(context, openings, count, steps, error) &&
           score_and_pack(context, &entry, &dossier->submission.result, packed, error);
}

bool attempt_finish(Context *context, const char *id, Dossier *dossier, Error *error) {
    Session *session = &context->session;
    AttemptRow attempt;
    int count = 0;
    const OpeningRow *openings = stop_stepping(context, id, &attempt, &count, error);
    if (!openings) {
        return false;
    }
    PackedFile packed = {0};
    bool scored = !attempt.submission &&
                  score_steps(context, &attempt, openings, count, dossier, &packed, error);
    // Steps go missing if the database took an opening but the connection broke before it said so.
    bool steps_lost = !attempt.submission && !scored && error->kind == ERROR_NOT_FOUND;
    if (!db_begin_write(session, error) || !attempt_load(context, id, &attempt, error)) {
        return false;
    }
    if (attempt.submission) { // somebody else was first, and may have freed the steps
        return dossier_load(context, attempt.submission, dossier, error);
    }
    if (steps_lost || attempt.state == ATTEMPT_VOID) {
        live_close(context, openings, count);
        bool voided = attempt.state == ATTEMPT_VOID || make_void(context, &attempt, error);
        attempt.state = ATTEMPT_VOID;
        return voided && db_commit(session, error) && live_refuse_ended(&attempt, error);
    }
    if (!scored || !competition_load(context, attempt.competition, &dossier->competition, error) ||
        !dossier_store(context, dossier, NULL, packed.bytes, error) ||
        !db_set_attempt_state(session, id, ATTEMPT_FINISHED, error) || !db_commit(session, error)) {
        return false;
    }
    live_close(context, openings, count);
    return true;
}

bool attempt_finish_alone(App *app, const char *id, Error *error) {
    Context context;
    context_start(&context, app, CALLER_SERVER, instant_now());
    Dossier dossier;
    return context_finish(&context, attempt_finish(&context, id, &dossier, error), error) ||
           fail_at(error, "attempt %s", id);
}

bool attempts_settle(Context *context, const char *competition, Error *error) {
    int count = 0;
    const AttemptRow *unfinished = db_unfinished_attempts(&context->session, &count, error);
    db_end(&context->session);
    bool ok = unfinished != NULL;
    for (int i = 0; ok && i < count; i++) {
        const AttemptRow *attempt = &unfinished[i];
        if (attempt->expires_at <= context->now && strcmp(attempt->competition, competition) == 0) {
            ok = server_name_holds(&context->app->name, attempt->id)
                     ? attempt_finish_alone(context->app, attempt->id, error)
                     : fail(error, ERROR_BUSY, "another server is still finishing an attempt");
        }
    }
    return ok;
}

bool attempts_void_held_by(Context *context, const ServerName *name, Error *error) {
    Session *session = &context->session;
    int count = 0;
    const AttemptRow *unfinished =
        db_begin_write(session, error) ? db_unfinished_attempts(session, &count, error) : NULL;
    bool ok = unfinished != NULL;
    for (int i = 0; ok && i < count; i++) {
        ok =
            !server_name_holds(name, unfinished[i].id) || make_void(context, &unfinished[i], error);
    }
    return ok;
}
