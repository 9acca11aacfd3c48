// What a caller may see of a competition. Every view asks here, so that none can leak by itself.
#pragma once

#include "server/rules/context.h"
#include "sim/referee/submission.h"

typedef struct {
    bool instances;
    bool seed;
    bool secret;
    bool all_solutions;
    bool bundle;
    Instant hidden_from; // other teams' submissions from then on
    int64_t team;        // whose own are never hidden; or 0
} Sight;

Sight sight_of(const Context *context, const Competition *competition);

// What anybody may see, whoever is asking.
Sight public_sight(const Competition *competition, Instant now);

bool sight_has_submission(Sight sight, const Submission *submission);

MUST_USE bool require_instances(const Context *context, const Competition *competition,
                                Error *error);
MUST_USE bool require_solutions(const Context *context, const Competition *competition,
                                const Submission *submission, Error *error);
MUST_USE bool require_bundle(const Context *context, const Competition *competition, Error *error);

// By its id, an instance is hidden while all the competitions that have it are upcoming. A hidden
// one is refused in the same words as one that does not exist.
MUST_USE bool require_stored_instance(Context *context, const char *id, Error *error);
