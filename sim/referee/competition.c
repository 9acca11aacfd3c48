#include "sim/referee/competition.h"

#include "base/emit.h"
#include "base/fields.h"

#include <ctype.h>

enum {
    DEFAULT_TOUR_SAMPLES = 10000,
    DEFAULT_EPISODES = 100,
    DEFAULT_PRECISION = 5,
    DEFAULT_REFUSALS = 100,
    DEFAULT_ATTEMPT_SECONDS = 2 * 60 * 60,
    MAX_TOUR_SAMPLES = 10000000,
    MAX_EPISODES = 10000,
    MAX_PRECISION = 12,
    MAX_QUOTA = 1000000000,
    MAX_ATTEMPT_SECONDS = 7 * 24 * 60 * 60,
    MAX_TITLE = 400,
    MAX_DESCRIPTION = 20000,
    MAX_REFERENCES = 100,
};

const char *const mode_names[] = {
    [MODE_TOUR] = "tour", [MODE_REPLAY] = "replay", [MODE_LIVE] = "live", NULL};
const char *const counts_names[] = {[COUNTS_BEST] = "best", [COUNTS_LAST] = "last", NULL};

static bool read_text(const json_t *json, const char *name, size_t most, const char **value,
                      Error *error) {
    return field_string(json, name, value, error) &&
           (!*value || strlen(*value) <= most ||
            fail(error, ERROR_INVALID, "%s: longer than %zu bytes", name, most));
}

static bool check_id(const char *id, Error *error) {
    bool valid = isalnum((unsigned char)id[0]) && strlen(id) <= MAX_COMPETITION_ID;
    for (const char *c = id; *c; c++) {
        valid = valid && (isalnum((unsigned char)*c) || strchr("._-", *c));
    }
    return valid || fail(error, ERROR_INVALID,
                         "id: use up to %d ASCII letters, digits, dots, hyphens and underscores, "
                         "starting with a letter or a digit",
                         MAX_COMPETITION_ID);
}

static bool read_identity(const json_t *json, Competition *competition, Error *error) {
    const char *problem = "";
    int mode = MODE_TOUR;
    if (!field_require(json, "id", error) || !field_require(json, "problem", error) ||
        !field_require(json, "mode", error) || !field_string(json, "id", &competition->id, error) ||
        !check_id(competition->id, error) || !field_string(json, "problem", &problem, error) ||
        !field_choice(json, "mode", mode_names, &mode, error)) {
        return false;
    }
    competition->mode = (Mode)mode;
    competition->problem = problem_find(problem, error);
    if (!competition->problem) {
        return false;
    }
    if (mode != MODE_TOUR && !(competition->problem->stochastic && competition->problem->stepper)) {
        return fail(error, ERROR_INVALID, "mode: %s has no noise to play against, so use \"tour\"",
                    problem);
    }
    competition->title = competition->id;
    return read_text(json, "title", MAX_TITLE, &competition->title, error) &&
           read_text(json, "event", MAX_TITLE, &competition->event, error) &&
           read_text(json, "description", MAX_DESCRIPTION, &competition->description, error);
}

static bool read_samples(const json_t *json, Competition *competition, Error *error) {
    bool tours = competition->mode == MODE_TOUR;
    bool exact = tours && !field_find(json, "samples");
    int64_t samples = tours ? DEFAULT_TOUR_SAMPLES : DEFAULT_EPISODES;
    if (!field_bool(json, "exact", &exact, error) ||
        !field_int(json, "samples", 1, tours ? MAX_TOUR_SAMPLES : MAX_EPISODES, &samples, error)) {
        return false;
    }
    competition->scoring.samples = exact || !competition->problem->stochastic ? 0 : samples;
    return tours || !exact ||
           fail(error, ERROR_INVALID, "exact: only a fixed tour has an exact score");
}

int64_t seed_limit(RngKind rng) {
    return rng == RNG_NUMPY ? UINT32_MAX : INT64_MAX;
}

static bool read_noise(const json_t *json, Mode mode, Scoring *scoring, Error *error) {
    if (!field_bool(json, "generator_noise", &scoring->generator_noise, error)) {
        return false;
    }
    int rng = mode == MODE_REPLAY || scoring->generator_noise ? RNG_NUMPY : RNG_PCG;
    if (!field_choice(json, "rng", rng_names, &rng, error) ||
        !field_int(json, "seed", 0, seed_limit((RngKind)rng), &scoring->seed, error) ||
        !field_int(json, "skip", 0, MAX_TOUR_SAMPLES, &scoring->skip, error)) {
        return false;
    }
    scoring->rng = (RngKind)rng;
    if (scoring->skip && mode != MODE_TOUR) {
        return fail(error, ERROR_INVALID, "skip: only `tour` mode discards runs");
    }
    return !scoring->generator_noise ||
           (mode == MODE_TOUR && rng == RNG_NUMPY && scoring->samples) ||
           fail(error, ERROR_INVALID, "generator_noise: it needs `tour` mode, numpy and samples");
}

static bool read_time(const json_t *json, const char *name, Instant now, Instant *value,
                      Error *error) {
    const char *text = NULL;
    if (!field_string(json, name, &text, error)) {
        return false;
    }
    if (text && strcmp(text, "now") == 0) {
        *value = now;
        return true;
    }
    return !text || instant_parse(text, value, error) || fail_at(error, "%s", name);
}

static bool read_schedule(const json_t *json, Instant now, Competition *competition, Error *error) {
    return read_time(json, "opens_at", now, &competition->opens_at, error) &&
           read_time(json, "closes_at", now, &competition->closes_at, error) &&
           read_time(json, "frozen_at", now, &competition->frozen_at, error) &&
           (competition->opens_at < competition->closes_at ||
            fail(error, ERROR_INVALID, "closes_at: it must be after opens_at")) &&
           field_int(json, "daily_quota", 1, MAX_QUOTA, &competition->daily_quota, error) &&
           field_int(json, "total_quota", 1, MAX_QUOTA, &competition->total_quota, error) &&
           field_int(json, "refusals_per_minute", 1, MAX_QUOTA, &competition->refusals_per_minute,
                     error) &&
           field_int(json, "attempt_seconds", 1, MAX_ATTEMPT_SECONDS, &competition->attempt_seconds,
                     error);
}

typedef bool ItemCheck(const json_t *item, Error *error);

static bool check_list(const json_t *json, const char *name, ItemCheck *check, Error *error) {
    const json_t *list = field_find(json, name);
    if (list && !json_is_array(list)) {
        return fail(error, ERROR_MALFORMED, "%s: expected an array, found %s", name,
                    value_type_name(list));
    }
    if (json_array_size(list) > MAX_REFERENCES) {
        return fail(error, ERROR_INVALID, "%s: more than %d", name, MAX_REFERENCES);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (!field_require(item, "score", error) ||
            !field_number(item, "score", &(double){0}, error) || !check(item, error)) {
            return fail_at(error, "%s[%zu]", name, i);
        }
    }
    return true;
}

static bool check_size_score(const json_t *item, Error *error) {
    return fields_only(item, "n_nodes score", error) && field_require(item, "n_nodes", error) &&
           field_int(item, "n_nodes", 1, INT32_MAX, &(int64_t){0}, error);
}

static bool check_reference(const json_t *item, Error *error) {
    const char *text = NULL;
    return fields_only(item, "name score source by_size", error) &&
           field_require(item, "name", error) && read_text(item, "name", MAX_TITLE, &text, error) &&
           read_text(item, "source", MAX_TITLE, &text, error) &&
           check_list(item, "by_size", check_size_score, error);
}

static bool read_board(const json_t *json, Competition *competition, Error *error) {
    // With `best`, a team could retry a live attempt until it is lucky.
    int counts = competition->mode == MODE_LIVE ? COUNTS_LAST : COUNTS_BEST;
    bool ok = field_int(json, "precision", 0, MAX_PRECISION, &competition->precision, error) &&
              field_choice(json, "counts", counts_names, &counts, error) &&
              check_list(json, "references", check_reference, error);
    competition->counts = (Counts)counts;
    competition->references = field_find(json, "references");
    return ok;
}

bool competition_parse(const json_t *json, Instant now, Competition *competition, Error *error) {
    *competition = (Competition){
        .id = "",
        .scoring.seed = NO_SEED,
        .precision = DEFAULT_PRECISION,
        .opens_at = INSTANT_ALWAYS,
        .closes_at = INSTANT_NEVER,
        .frozen_at = INSTANT_NEVER,
        .daily_quota = NO_QUOTA,
        .total_quota = NO_QUOTA,
        .refusals_per_minute = DEFAULT_REFUSALS,
        .attempt_seconds = DEFAULT_ATTEMPT_SECONDS,
    };
    return read_identity(json, competition, error) && read_samples(json, competition, error) &&
           read_noise(json, competition->mode, &competition->scoring, error) &&
           read_schedule(json, now, competition, error) && read_board(json, competition, error);
}

static void emit_int_if(Buffer *out, const char *key, bool present, int64_t value) {
    if (present) {
        emit_int(out, key, value);
    } else {
        emit_null(out, key);
    }
}

void quota_emit(Buffer *out, const char *key, int64_t quota) {
    emit_int_if(out, key, quota != NO_QUOTA, quota);
}

void competition_emit_rules(const Competition *competition, bool with_seed, Buffer *out) {
    const Scoring *scoring = &competition->scoring;
    bool seeded = competition->problem->stochastic && competition->mode != MODE_LIVE;
    emit_string(out, "id", competition->id);
    emit_string(out, "problem", competition->problem->name);
    emit_string(out, "mode", mode_names[competition->mode]);
    emit_string(out, "title", competition->title);
    emit_string(out, "event", competition->event);
    emit_string(out, "description", competition->description);
    emit_int_if(out, "samples", scoring->samples, scoring->samples);
    emit_bool(out, "exact", !scoring->samples);
    emit_string(out, "rng", seeded ? rng_names[scoring->rng] : NULL);
    emit_int_if(out, "seed", seeded && with_seed && scoring->seed != NO_SEED, scoring->seed);
    emit_int(out, "skip", scoring->skip);
    emit_bool(out, "generator_noise", scoring->generator_noise);
    emit_int(out, "precision", competition->precision);
    emit_string(out, "counts", counts_names[competition->counts]);
    instant_emit(out, "opens_at", competition->opens_at);
    instant_emit(out, "closes_at", competition->closes_at);
    instant_emit(out, "frozen_at", competition->frozen_at);
    quota_emit(out, "daily_quota", competition->daily_quota);
    quota_emit(out, "total_quota", competition->total_quota);
    emit_int(out, "refusals_per_minute", competition->refusals_per_minute);
    emit_int(out, "attempt_seconds", competition->attempt_seconds);
    competition_emit_references(competition, out);
}

void competition_emit_references(const Competition *competition, Buffer *out) {
    if (competition->references) {
        emit_tree(out, "references", competition->references);
    } else {
        emit_raw(out, "references", slice_of("[]"));
    }
}

bool scoring_equals(const Scoring *a, const Scoring *b) {
    return a->samples == b->samples && a->rng == b->rng && a->seed == b->seed &&
           a->skip == b->skip && a->generator_noise == b->generator_noise;
}

bool competition_is_sealed(const Competition *competition) {
    return competition->mode != MODE_REPLAY && competition->scoring.samples &&
           !competition->scoring.generator_noise;
}
