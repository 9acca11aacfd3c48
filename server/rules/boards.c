#include "server/rules/boards.h"

#include "server/rules/submissions.h"

bool board_load(Context *context, const Competition *competition, const Roster *roster, Sight sight,
                Board *board, Error *error) {
    int count = 0;
    const SubmissionRow *rows = db_standings(&context->session, competition->id,
                                             sight.hidden_from != INSTANT_NEVER, &count, error);
    const Submission *counted = submissions_of(context, rows, count, error);
    return counted &&
           board_make(competition, roster, counted, count, board, &context->arena, error);
}

static bool improves(const Competition *competition, const ProgressRow *row,
                     const ProgressRow *best) {
    return results_rank(competition, &(Result){.score = row->score, .covered = row->covered},
                        &(Result){.score = best->score, .covered = best->covered}) > 0;
}

ProgressRow *improvements_load(Context *context, const Competition *competition, Sight sight,
                               int *count, Error *error) {
    int all = 0;
    ProgressRow *rows =
        db_progress(&context->session, competition->id, sight.hidden_from, &all, error);
    *count = 0;
    for (int i = 0; rows && i < all; i++) {
        const ProgressRow *best = *count ? &rows[*count - 1] : NULL;
        if (!best || best->team_id != rows[i].team_id || improves(competition, &rows[i], best)) {
            rows[(*count)++] = rows[i];
        }
    }
    return rows;
}
