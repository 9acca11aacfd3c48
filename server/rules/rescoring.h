// Scoring a competition's submissions again, as after a correction to the scorer.
#pragma once

#include "server/rules/context.h"

typedef struct {
    int64_t submission;
    const char *team;
    double old_score;
    double new_score;
} ScoreChange;

typedef struct {
    const char *team;
    int old_rank;
    int new_rank;
} RankChange;

typedef struct {
    int submissions;
    ScoreChange *scores;
    int score_count;
    RankChange *ranks;
    int rank_count;
} Rescoring;

// `changes` may amend the scoring. A preview does all that applying does, and then undoes it.
MUST_USE bool competition_rescore(Context *context, const char *id, json_t *changes, bool apply,
                                  Rescoring *rescoring, Error *error);
