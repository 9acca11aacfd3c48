// Submissions, their scores and files, and the one that counts for each team.
#pragma once

#include "base/instant.h"
#include "db/db.h"

// The slices hold the arrays of sim/referee/result.h, and are aligned for them.
typedef struct {
    int scorer_version;
    double score;
    double standard_error;
    int covered;
    double covered_score;
    Slice sizes;
    Slice blocks;
    Slice instances; // read only by db_submission
} ScoreRow;

typedef struct {
    int64_t id;
    const char *competition;
    int64_t team_id;
    const char *team;
    Instant submitted_at;
    const char *attempt;       // or NULL
    int64_t turn;              // the attempt's, or 0
    const char *lone_instance; // or NULL
    const char *sha256;
    bool disqualified; // itself, whatever its team's state
    bool team_disqualified;
    const char *reason; // or NULL
    ScoreRow score;
    int64_t team_submissions; // set only by db_standings
} SubmissionRow;

// Gives the id 0 if there is none.
MUST_USE bool db_submission(Session *session, int64_t id, SubmissionRow *submission, Error *error);

// The id of the submission made with this idempotency key, or 0.
MUST_USE bool db_submission_by_key(Session *session, const char *competition, int64_t team,
                                   const char *key, int64_t *id, Error *error);

MUST_USE bool db_submission_file(Session *session, int64_t id, Spool *file, Error *error);

// The ids above `after`, in order.
MUST_USE int64_t *db_submission_ids(Session *session, const char *competition, int64_t after,
                                    int *count, Error *error);

typedef struct {
    const char *competition;
    int64_t team;        // or 0 for all
    Instant hidden_from; // submissions from then on are left out,
    int64_t viewer;      // unless they are this team's
    int64_t before;      // ids below this
    int64_t limit;
} SubmissionFilter;

// Newest first.
MUST_USE SubmissionRow *db_submissions(Session *session, const SubmissionFilter *filter, int *count,
                                       Error *error);

// Sets the submission's id. `key` is an idempotency key, or NULL. Like the two below, it must be
// followed by db_refresh_standings.
MUST_USE bool db_add_submission(Session *session, SubmissionRow *submission, const char *key,
                                const Spool *file, Error *error);
MUST_USE bool db_set_score(Session *session, int64_t id, const ScoreRow *score, Error *error);
MUST_USE bool db_set_disqualified(Session *session, int64_t id, bool disqualified,
                                  const char *reason, Error *error);
