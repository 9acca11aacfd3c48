#include "server/rules/rescoring.h"

#include "server/rules/boards.h"
#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "server/rules/submissions.h"

#include <stdlib.h>

typedef struct {
    ScoreChange change;
    ScoreRow score;
} Rescored;

typedef struct {
    Arena kept;      // what the list points to
    Buffer rescored; // Rescored, in the order of their ids
    int64_t last_id;
} Progress;

static void release_progress(void *resource) {
    Progress *progress = resource;
    arena_free(&progress->kept);
    buffer_free(&progress->rescored);
}

static bool keep(Arena *arena, Slice *bytes, Error *error) {
    bytes->data = arena_copy(arena, *bytes, error);
    return bytes->data != NULL;
}

static bool rescore_one(Context *context, const Submission *submission, const Entry *entry,
                        void *data, Error *error) {
    Progress *progress = data;
    Result result;
    if (!entry_score(entry, &result, &context->arena, error)) {
        // A corrected scorer may refuse a file. Disqualifying it lets the rest be rescored.
        return error->kind == ERROR_INVALID &&
               (submission->disqualified || fail_at(error, "it must be disqualified first"));
    }
    Rescored rescored = {
        {submission->id, arena_copy(&progress->kept, slice_of(submission->team), error),
         submission->result.score, result.score},
        score_row_of(&result),
    };
    if (!rescored.change.team || !keep(&progress->kept, &rescored.score.instances, error) ||
        !keep(&progress->kept, &rescored.score.sizes, error) ||
        !keep(&progress->kept, &rescored.score.blocks, error)) {
        return false;
    }
    buffer_append(&progress->rescored, &rescored, sizeof rescored);
    progress->last_id = submission->id;
    return buffer_check(&progress->rescored, error);
}

static bool store_scores(Context *context, const Progress *progress, Rescoring *rescoring,
                         Error *error) {
    const Rescored *rescored = (const Rescored *)progress->rescored.data;
    size_t count = progress->rescored.size / sizeof *rescored;
    rescoring->submissions = (int)count;
    rescoring->scores = arena_allocate(&context->arena, count, sizeof(ScoreChange), error);
    bool ok = rescoring->scores != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        const ScoreChange *change = &rescored[i].change;
        if (change->new_score != change->old_score) {
            rescoring->scores[rescoring->score_count++] = *change;
        }
        ok = db_set_score(&context->session, change->submission, &rescored[i].score, error);
    }
    return ok;
}

static int compare_teams(const void *first, const void *second) {
    int64_t a = ((const Standing *)first)->submission->team_id;
    int64_t b = ((const Standing *)second)->submission->team_id;
    return (a > b) - (a < b);
}

static bool compare_ranks(Context *context, Board *before, const Board *after, Rescoring *rescoring,
                          Error *error) {
    rescoring->ranks =
        arena_allocate(&context->arena, (size_t)after->count, sizeof(RankChange), error);
    qsort(before->standings, (size_t)before->count, sizeof(Standing), compare_teams);
    for (int i = 0; rescoring->ranks && i < after->count; i++) {
        const Standing *now = &after->standings[i];
        const Standing *was =
            bsearch(now, before->standings, (size_t)before->count, sizeof(Standing), compare_teams);
        if (was && was->rank != now->rank) {
            rescoring->ranks[rescoring->rank_count++] =
                (RankChange){now->submission->team, was->rank, now->rank};
        }
    }
    return rescoring->ranks != NULL;
}

// Inside the write transaction: catches up with what was submitted meanwhile, and stores it all.
static bool store(Context *context, const Competition *scored, const Roster *roster,
                  json_t *changes, Progress *progress, Rescoring *rescoring, Error *error) {
    Competition old;
    Competition amended;
    if (!competition_lock(context, scored->id, &old, error) ||
        !competition_amend(context, &old, changes, &amended, error)) {
        return false;
    }
    if (amended.revision != scored->revision ||
        !scoring_equals(&amended.scoring, &scored->scoring)) {
        return fail(error, ERROR_CONFLICT, "the competition changed meanwhile; ask again");
    }
    Sight all = sight_of(context, &old);
    Board before;
    Board after;
    return board_load(context, &old, roster, all, &before, error) &&
           submissions_visit(context, &amended, roster, progress->last_id, rescore_one, progress,
                             error) &&
           store_scores(context, progress, rescoring, error) &&
           competition_save(context, &amended, error) &&
           competition_refresh_standings(context, &amended, 0, error) &&
           board_load(context, &amended, roster, all, &after, error) &&
           compare_ranks(context, &before, &after, rescoring, error);
}

bool competition_rescore(Context *context, const char *id, json_t *changes, bool apply,
                         Rescoring *rescoring, Error *error) {
    *rescoring = (Rescoring){0};
    Arena *arena = &context->arena;
    Progress *progress = arena_own(arena, arena_allocate(arena, 1, sizeof *progress, error),
                                   release_progress, error);
    Competition old;
    Competition amended;
    Roster roster;
    if (!progress || !competition_load(context, id, &old, error) ||
        !competition_amend(context, &old, changes, &amended, error)) {
        return false;
    }
    if (old.mode != MODE_TOUR && amended.revision != old.revision) {
        return fail(error, ERROR_INVALID, "only `tour` mode can change its scoring");
    }
    if (!roster_load(context, &amended, &roster, error) ||
        !submissions_visit(context, &amended, &roster, 0, rescore_one, progress, error) ||
        !store(context, &amended, &roster, changes, progress, rescoring, error)) {
        return false;
    }
    if (!apply) {
        db_end(&context->session);
        return true;
    }
    return context_audit(context, "competition.rescore", id,
                         json_pack("{sOsisi}", "changes", changes, "submissions",
                                   rescoring->submissions, "changed", rescoring->score_count),
                         error);
}
