// The state that the parts of bundle_verify share. Private to sim/referee/.
#pragma once

#include "sim/referee/bundle.h"
#include "sim/referee/verify.h"

// The submission that counts for a team, among those seen so far.
typedef struct {
    Submission submission; // with no strings but its team's name, and no arrays
    double blocks[MAX_BLOCKS];
} Candidate;

typedef struct {
    Bundle bundle;
    Competition competition;
    Roster roster;
    Instance **instances; // by position
    int threads;
    Buffer candidates;      // Candidate
    json_t *team_positions; // among the candidates, by the team's id
    Verdict *verdict;
    char place[256]; // leads each difference that is reported
    Arena arena;
} Inspection;

PRINTF_LIKE(2) void inspection_at(Inspection *inspection, const char *format, ...);
PRINTF_LIKE(2) void inspection_report(Inspection *inspection, const char *format, ...);

// Reports a difference unless the member `key` of `stated` is this number, or null for NaN.
void inspection_expect(Inspection *inspection, const json_t *stated, const char *key, double value);

// Fails only for a cause that is not the bundle's, such as a full disk.
MUST_USE bool inspect_submission(Inspection *inspection, int64_t id, Error *error);

// The string at `key`, or "".
const char *stated_text(const json_t *stated, const char *key);
