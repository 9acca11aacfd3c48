// Whether the calling team may enter a competition now: dates, quotas and refusals. A check holds
// against racing requests when it is made inside the transaction that stores the entry.
#pragma once

#include "server/rules/context.h"
#include "sim/referee/competition.h"

enum {
    MAX_IDEMPOTENCY_KEY = 200,
};

// What is left is NO_QUOTA where there is no quota.
typedef struct {
    int64_t daily_used;
    int64_t daily_left;
    Instant resets_at;
    int64_t total_used;
    int64_t total_left;
} Quota;

MUST_USE bool quota_read(Context *context, const Competition *competition, Quota *quota,
                         Error *error);

MUST_USE bool admission_check(Context *context, const Competition *competition, Error *error);

// Invalid files cost no quota, so they have a limit of their own.
MUST_USE bool refusals_check(Context *context, const Competition *competition, Error *error);

// Counts one, and commits. A failure to count is not the team's concern.
void refusals_add(Context *context, const Competition *competition);
