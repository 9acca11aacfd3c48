#include "server/rules/competitions.h"

#include "base/emit.h"
#include "base/fields.h"
#include "db/competitions.h"
#include "db/standings.h"
#include "server/limits.h"
#include "sim/referee/seal.h"

#include <sodium.h>
#include <unistd.h>

static bool from_row(Context *context, const CompetitionRow *row, Competition *competition,
                     Error *error) {
    json_t *rules =
        arena_own_json(&context->arena, fields_parse(slice_of(row->rules), error), error);
    if (!rules || !competition_parse(rules, context->now, competition, error)) {
        error->kind = ERROR_INTERNAL;
        return fail_at(error, "the stored rules of %s", row->id);
    }
    competition->secret = row->secret;
    competition->revision = row->revision;
    competition->created_at = row->created_at;
    return true;
}

bool competition_load(Context *context, const char *id, Competition *competition, Error *error) {
    CompetitionRow row;
    return db_competition(&context->session, id, &row, error) &&
           (row.id || fail(error, ERROR_NOT_FOUND, "there is no competition \"%.64s\"", id)) &&
           from_row(context, &row, competition, error);
}

Competition *competitions_load(Context *context, int *count, Error *error) {
    const CompetitionRow *rows = db_competitions(&context->session, count, error);
    Competition *competitions =
        rows ? arena_allocate(&context->arena, (size_t)*count, sizeof *competitions, error) : NULL;
    for (int i = 0; competitions && i < *count; i++) {
        if (!from_row(context, &rows[i], &competitions[i], error)) {
            return NULL;
        }
    }
    return competitions;
}

bool competition_lock(Context *context, const char *id, Competition *competition, Error *error) {
    return db_begin_write(&context->session, error) &&
           competition_load(context, id, competition, error);
}

static const char *rules_text(Context *context, const Competition *competition, Error *error) {
    Buffer *text = arena_buffer(&context->arena, error);
    if (!text) {
        return NULL;
    }
    emit_object(text, NULL);
    competition_emit_rules(competition, true, text);
    emit_object_end(text);
    return buffer_check(text, error) ? text->data : NULL;
}

bool competition_save(Context *context, const Competition *competition, Error *error) {
    const CompetitionRow row = {
        .id = competition->id,
        .rules = rules_text(context, competition, error),
        .secret = competition->secret,
        .opens_at = competition->opens_at,
        .closes_at = competition->closes_at,
        .revision = competition->revision,
        .created_at = competition->created_at,
    };
    return row.rules && db_save_competition(&context->session, &row, error);
}

// Picks a seed if one is needed, and makes the secret that commits to it.
static bool seal(Context *context, Competition *competition, Error *error) {
    Scoring *scoring = &competition->scoring;
    if (scoring->seed == NO_SEED && competition->problem->stochastic &&
        competition->mode != MODE_LIVE && !scoring->generator_noise) {
        uint64_t bits = 0;
        randombytes_buf(&bits, sizeof bits);
        scoring->seed = (int64_t)(bits % PICKED_SEED_LIMIT) & seed_limit(scoring->rng);
    }
    Secret secret = secret_create(scoring->seed);
    competition->secret = arena_copy(&context->arena, slice_of(secret.text), error);
    return competition->secret != NULL;
}

// The audit log has what was asked for, but never a seed.
static bool audit_rules(Context *context, const char *action, const Competition *competition,
                        const json_t *fields, Error *error) {
    json_t *detail = json_copy((json_t *)fields);
    if (field_find(detail, "seed")) {
        json_object_set_new(detail, "seed", json_string("given"));
    }
    if (competition_is_sealed(competition)) {
        Hex256 commitment = secret_commitment(competition->secret);
        json_object_set_new(detail, "commitment", json_string(commitment.text));
    }
    return context_audit(context, action, competition->id, detail, error);
}

bool competition_create(Context *context, const json_t *rules, Competition *competition,
                        Error *error) {
    CompetitionRow namesake;
    if (!competition_parse(rules, context->now, competition, error) ||
        !db_begin_write(&context->session, error) ||
        !db_competition(&context->session, competition->id, &namesake, error)) {
        return false;
    }
    if (namesake.id) {
        return fail(error, ERROR_CONFLICT, "id: there is already a competition \"%s\"",
                    namesake.id);
    }
    // Not from 0, so that a competition made again under one id is told from the deleted one.
    competition->revision = context->now;
    competition->created_at = context->now;
    return seal(context, competition, error) && competition_save(context, competition, error) &&
           audit_rules(context, "competition.create", competition, rules, error);
}

static json_t *merge_rules(Context *context, const Competition *old, json_t *changes,
                           Error *error) {
    const char *text = rules_text(context, old, error);
    json_t *rules =
        text ? arena_own_json(&context->arena, fields_parse(slice_of(text), error), error) : NULL;
    if (!rules) {
        return NULL;
    }
    if (json_object_get(changes, "samples")) {
        json_object_del(rules, "exact");
    }
    const char *rng = json_string_value(json_object_get(changes, "rng"));
    if (rng && strcmp(rng, rng_names[RNG_NUMPY]) == 0 &&
        old->scoring.seed > seed_limit(RNG_NUMPY)) {
        json_object_del(rules, "seed");
    }
    if (json_object_update(rules, changes) != 0) {
        error_set(error, ERROR_UNAVAILABLE, "out of memory for the rules");
        return NULL;
    }
    return rules;
}

bool competition_amend(Context *context, const Competition *old, json_t *changes,
                       Competition *amended, Error *error) {
    const json_t *rules = merge_rules(context, old, changes, error);
    if (!rules || !competition_parse(rules, context->now, amended, error)) {
        return false;
    }
    if (strcmp(amended->id, old->id) != 0 || amended->problem != old->problem ||
        amended->mode != old->mode) {
        return fail(error, ERROR_INVALID, "id, problem and mode cannot change");
    }
    amended->secret = old->secret;
    amended->created_at = old->created_at;
    amended->revision = old->revision + !scoring_equals(&old->scoring, &amended->scoring);
    return amended->revision == old->revision ||
           (amended->scoring.seed == old->scoring.seed && old->scoring.seed != NO_SEED) ||
           seal(context, amended, error);
}

bool competition_require_no_entries(Context *context, const Competition *competition,
                                    const char *what, Error *error) {
    bool found = false;
    return db_has_entries(&context->session, competition->id, &found, error) &&
           (!found ||
            fail(error, ERROR_CONFLICT, "%s once there is a submission or an attempt", what));
}

static bool check_amendment(Context *context, const Competition *old, const Competition *amended,
                            Error *error) {
    if (competition_is_sealed(old) && competition_has_closed(old, context->now) &&
        !competition_has_closed(amended, context->now)) {
        return fail(error, ERROR_CONFLICT,
                    "closes_at: the secret was published at the close, so the competition cannot "
                    "reopen; create another");
    }
    if (amended->scoring.generator_noise && !old->scoring.generator_noise) {
        return fail(error, ERROR_CONFLICT, "generator_noise: it is set only at creation");
    }
    return amended->revision == old->revision ||
           competition_require_no_entries(context, old, "the scoring changes only by rescoring",
                                          error);
}

// Waits for the clock to tick, so that "now" falls after every entry that is already stored.
static Instant next_instant(void) {
    Instant start = instant_now();
    while (instant_now() == start) {
        usleep(200);
    }
    return instant_now();
}

bool competition_edit(Context *context, const char *id, json_t *changes, Competition *competition,
                      Error *error) {
    Competition old;
    if (!competition_lock(context, id, &old, error)) {
        return false;
    }
    context->now = next_instant();
    return competition_amend(context, &old, changes, competition, error) &&
           check_amendment(context, &old, competition, error) &&
           competition_save(context, competition, error) &&
           ((competition->counts == old.counts && competition->frozen_at == old.frozen_at) ||
            competition_refresh_standings(context, competition, 0, error)) &&
           audit_rules(context, "competition.edit", competition, changes, error);
}

bool competition_delete(Context *context, const char *id, Error *error) {
    Competition competition;
    return competition_lock(context, id, &competition, error) &&
           competition_require_no_entries(context, &competition, "a competition cannot be deleted",
                                          error) &&
           db_delete_competition(&context->session, id, error) &&
           context_audit(context, "competition.delete", id, json_object(), error);
}

bool competition_refresh_standings(Context *context, const Competition *competition, int64_t team,
                                   Error *error) {
    const StandingRules rules = {
        .competition = competition->id,
        .counts_last = competition->counts == COUNTS_LAST,
        .minimised = competition->problem->minimised,
        .frozen_at = competition->frozen_at,
    };
    return db_refresh_standings(&context->session, &rules, team, error);
}
