// A leaderboard. Ranks are made here and nowhere else.
#pragma once

#include "sim/referee/submission.h"

typedef struct {
    const Submission *submission;
    int rank;
    bool tied_with_next; // the next entry cannot be told from this one at 95%
    double gap_percent;  // to the best known scores, or NaN
    double bound_gap;    // the distance to the bound, negative beyond it; or NaN
    bool beyond_bound;   // too far to be chance
} Standing;

typedef struct {
    const Competition *competition;
    int instance_count;
    double best_known;   // the mean over the instances; NaN unless each has one
    double bound;        // the same
    Standing *standings; // best first
    int count;
} Board;

// Above 0 if `a` ranks before `b`, and 0 if they share a rank.
int results_rank(const Competition *competition, const Result *a, const Result *b);

// Ranks one submission a team. The board points to its arguments.
MUST_USE bool board_make(const Competition *competition, const Roster *roster,
                         const Submission *counted, int count, Board *board, Arena *arena,
                         Error *error);

// Adds the board's fields to an open JSON object.
void board_emit(const Board *board, Buffer *out);

void board_write_csv(const Board *board, Buffer *out);
