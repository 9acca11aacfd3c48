#include "sim/referee/board.h"

#include "sim/referee/comparison.h"

#include <math.h>
#include <stdlib.h>

// A score beyond the bound by this many standard errors is chance once in 30,000 entries.
#define SUSPICIOUS_ERRORS 4
#define ROUNDING_ALLOWANCE 1e-9

int results_rank(const Competition *competition, const Result *a, const Result *b) {
    if (competition->problem->minimised && a->covered != b->covered) {
        return a->covered - b->covered;
    }
    return scores_compare(competition, a->score, b->score);
}

static int compare_standings(const void *first, const void *second, void *competition) {
    const Submission *a = ((const Standing *)first)->submission;
    const Submission *b = ((const Standing *)second)->submission;
    int order = results_rank(competition, &b->result, &a->result);
    return order ? order : (a->id > b->id) - (a->id < b->id);
}

static bool can_tell_apart(const Competition *competition, const Result *a, const Result *b) {
    return (competition->problem->minimised && a->covered != b->covered) ||
           difference_is_significant(results_compare((Contender){competition, .result = a},
                                                     (Contender){competition, .result = b}));
}

static void rank_standings(Board *board) {
    const Competition *competition = board->competition;
    qsort_r(board->standings, (size_t)board->count, sizeof(Standing), compare_standings,
            (void *)competition);
    for (int i = 0; i < board->count; i++) {
        Standing *standing = &board->standings[i];
        standing->rank = i + 1;
        if (i > 0) {
            Standing *above = standing - 1;
            const Result *a = &above->submission->result;
            const Result *b = &standing->submission->result;
            bool equal = results_rank(competition, a, b) == 0;
            standing->rank = equal ? above->rank : standing->rank;
            above->tied_with_next = equal || !can_tell_apart(competition, a, b);
        }
    }
}

// Samples that never met a rare penalty report too small an error. By the rule of three, a penalty
// of n that none of k samples met can still cost 3n/k.
static double unseen_penalty(const Competition *competition, const Roster *roster) {
    double nodes = 0;
    for (int i = 0; i < roster->count; i++) {
        nodes += roster->members[i].n_nodes;
    }
    double runs = (double)competition->scoring.samples * roster->count;
    return runs > 0 ? 3 * nodes / roster->count / runs : 0;
}

static void measure_gaps(const Board *board, double allowance, Standing *standing) {
    const Problem *problem = board->competition->problem;
    const Result *result = &standing->submission->result;
    bool comparable = !problem->minimised || result->covered == board->instance_count;
    double score = comparable ? result->score : NAN;
    standing->gap_percent = gap_percent(problem, score, board->best_known);
    standing->bound_gap = problem->minimised ? score - board->bound : board->bound - score;
    standing->beyond_bound =
        -standing->bound_gap > SUSPICIOUS_ERRORS * result->standard_error + allowance;
}

bool board_make(const Competition *competition, const Roster *roster, const Submission *counted,
                int count, Board *board, Arena *arena, Error *error) {
    *board = (Board){
        .competition = competition,
        .instance_count = roster->count,
        .standings = arena_allocate(arena, (size_t)count, sizeof(Standing), error),
        .count = count,
    };
    if (!board->standings) {
        return false;
    }
    for (int i = 0; i < roster->count; i++) {
        board->best_known += roster->members[i].best_known;
        board->bound += roster->members[i].bound;
    }
    board->best_known = roster->count ? board->best_known / roster->count : NAN;
    board->bound = roster->count ? board->bound / roster->count : NAN;
    double allowance =
        unseen_penalty(competition, roster) + ROUNDING_ALLOWANCE * (1 + fabs(board->bound));
    for (int i = 0; i < count; i++) {
        board->standings[i].submission = &counted[i];
        measure_gaps(board, allowance, &board->standings[i]);
    }
    rank_standings(board);
    return true;
}
