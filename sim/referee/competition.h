// A competition's rules, and their JSON form: the one that creates a competition, that the database
// stores and that a bundle carries. docs/competitions.md explains each.
#pragma once

#include "base/instant.h"
#include "sim/problem.h"

enum {
    NO_SEED = -1,
    NO_QUOTA = -1,
    MAX_COMPETITION_ID = 64,
};

typedef enum {
    MODE_TOUR,
    MODE_REPLAY,
    MODE_LIVE,
} Mode;

typedef enum {
    COUNTS_BEST,
    COUNTS_LAST,
} Counts;

// Each ends with NULL.
extern const char *const mode_names[];
extern const char *const counts_names[];

// What decides a score, beside the instances.
typedef struct {
    int64_t samples; // an instance; 0 where the score is exact
    RngKind rng;
    int64_t seed;
    int64_t skip;
    bool generator_noise; // noise continues each instance's generator, as in Track 1 of 2021
} Scoring;

// Strings and `references` are borrowed from the parsed JSON.
typedef struct {
    const char *id;
    const Problem *problem;
    Mode mode;
    const char *title;
    const char *event;       // or NULL
    const char *description; // or NULL
    Scoring scoring;
    int64_t precision;
    Counts counts;
    Instant opens_at; // open from this instant, and closed from the next
    Instant closes_at;
    Instant frozen_at;
    int64_t daily_quota;
    int64_t total_quota;
    int64_t refusals_per_minute;
    int64_t attempt_seconds;
    const json_t *references; // an array, or NULL

    // Not among the rules:
    const char *secret; // see seal.h; NULL where it is not known
    int64_t revision;   // rises when the scoring or the instances change
    Instant created_at;
} Competition;

#define COMPETITION_FIELDS                                                                       \
    "id problem mode title event description samples exact rng seed skip generator_noise "       \
    "precision counts opens_at closes_at frozen_at daily_quota total_quota refusals_per_minute " \
    "attempt_seconds references"

// Reads the rules, with defaults for what is absent, and ignores other members. The time "now"
// stands for `now`.
MUST_USE bool competition_parse(const json_t *json, Instant now, Competition *competition,
                                Error *error);

// Add the rules, or only their `references`, to an open JSON object.
void competition_emit_rules(const Competition *competition, bool with_seed, Buffer *out);
void competition_emit_references(const Competition *competition, Buffer *out);

// NO_QUOTA becomes null.
void quota_emit(Buffer *out, const char *key, int64_t quota);

// The greatest seed that a generator takes.
int64_t seed_limit(RngKind rng);

bool scoring_equals(const Scoring *a, const Scoring *b);

// Whether scores depend on something that is kept from the teams until the close.
bool competition_is_sealed(const Competition *competition);

static inline bool competition_has_opened(const Competition *competition, Instant now) {
    return now >= competition->opens_at;
}

static inline bool competition_has_closed(const Competition *competition, Instant now) {
    return now >= competition->closes_at;
}

static inline bool competition_is_frozen(const Competition *competition, Instant now) {
    return now >= competition->frozen_at;
}
