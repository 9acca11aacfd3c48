// A scored entry, and its JSON form in replies and bundles.
#pragma once

#include "sim/referee/result.h"

typedef struct {
    int64_t id;
    const char *competition;
    int64_t team_id;
    const char *team;
    Instant submitted_at;
    const char *attempt;       // or NULL
    int64_t turn;              // the order in which attempts started; 0 without one
    const char *lone_instance; // the instance that was named beside the file, or NULL
    const char *sha256;        // of the stored file
    bool disqualified;         // itself, or with its team
    const char *reason;        // or NULL
    Result result;
    int64_t team_submissions; // on a board, how many the team has made
} Submission;

// Each of these adds fields to an open JSON object.

// All but the scores by instance.
void submission_emit_summary(const Submission *submission, Buffer *out);
void submission_emit(const Submission *submission, const Problem *problem, const Roster *roster,
                     Buffer *out);

void result_emit_sizes(const Result *result, Buffer *out);
void instance_score_emit(const InstanceScore *score, const Problem *problem, const Roster *roster,
                         Buffer *out);
