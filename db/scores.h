// The columns of a score, which submissions and standings share. Private to db/.
#pragma once

#include "db/sql.h"
#include "db/submissions.h"

#define SCORE_COLUMNS \
    "scorer_version, score, standard_error, covered, covered_score, size_scores, block_scores"

// From a row that starts with them.
ScoreRow row_score(Row *row);
