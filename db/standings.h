// Choosing each team's counted submission, and following its score over time.
#pragma once

#include "db/submissions.h"

typedef struct {
    const char *competition;
    bool counts_last; // or else the best
    bool minimised;   // then the fullest coverage is best, and among those the least score
    Instant frozen_at;
} StandingRules;

// Chooses afresh for one team, or for all if `team` is 0.
MUST_USE bool db_refresh_standings(Session *session, const StandingRules *rules, int64_t team,
                                   Error *error);

// The counted submission of each team that is not disqualified, in no particular order, with only
// its id, team, time and score. The public standings leave out what a freeze hides.
MUST_USE SubmissionRow *db_standings(Session *session, const char *competition, bool public,
                                     int *count, Error *error);

typedef struct {
    int64_t team_id;
    int64_t submission;
    Instant submitted_at;
    double score;
    int covered;
} ProgressRow;

// The submissions from before `hidden_from` that are not disqualified, by team and then by time.
MUST_USE ProgressRow *db_progress(Session *session, const char *competition, Instant hidden_from,
                                  int *count, Error *error);
