#include "server/rules/submissions.h"

#include "server/rules/competitions.h"
#include "server/rules/instances.h"
#include "server/rules/sight.h"
#include "server/rules/teams.h"

#include <inttypes.h>

static Result result_of(const ScoreRow *row) {
    return (Result){
        .scorer_version = row->scorer_version,
        .score = row->score,
        .standard_error = row->standard_error,
        .covered = row->covered,
        .covered_score = row->covered_score,
        .instances = (const InstanceScore *)row->instances.data,
        .sizes = (const SizeScore *)row->sizes.data,
        .size_count = (int)(row->sizes.size / sizeof(SizeScore)),
        .blocks = (const double *)row->blocks.data,
        .block_count = (int)(row->blocks.size / sizeof(double)),
    };
}

ScoreRow score_row_of(const Result *result) {
    return (ScoreRow){
        .scorer_version = result->scorer_version,
        .score = result->score,
        .standard_error = result->standard_error,
        .covered = result->covered,
        .covered_score = result->covered_score,
        .instances = {(const char *)result->instances, result->covered * sizeof(InstanceScore)},
        .sizes = {(const char *)result->sizes, result->size_count * sizeof(SizeScore)},
        .blocks = {(const char *)result->blocks, result->block_count * sizeof(double)},
    };
}

static Submission submission_of(const SubmissionRow *row) {
    return (Submission){
        .id = row->id,
        .competition = row->competition,
        .team_id = row->team_id,
        .team = row->team,
        .submitted_at = row->submitted_at,
        .attempt = row->attempt,
        .turn = row->turn,
        .lone_instance = row->lone_instance,
        .sha256 = row->sha256,
        .disqualified = row->disqualified || row->team_disqualified,
        .reason = row->reason,
        .result = result_of(&row->score),
        .team_submissions = row->team_submissions,
    };
}

Submission *submissions_of(Context *context, const SubmissionRow *rows, int count, Error *error) {
    Submission *submissions =
        rows ? arena_allocate(&context->arena, (size_t)count, sizeof *submissions, error) : NULL;
    for (int i = 0; submissions && i < count; i++) {
        submissions[i] = submission_of(&rows[i]);
    }
    return submissions;
}

static bool no_such_submission(int64_t id, Error *error) {
    return fail(error, ERROR_NOT_FOUND, "there is no submission %" PRId64, id);
}

static bool submission_load(Context *context, int64_t id, Submission *submission, Error *error) {
    SubmissionRow row;
    if (!db_submission(&context->session, id, &row, error)) {
        return false;
    }
    *submission = submission_of(&row);
    return row.id || no_such_submission(id, error);
}

bool dossier_load(Context *context, int64_t id, Dossier *dossier, Error *error) {
    return submission_load(context, id, &dossier->submission, error) &&
           competition_load(context, dossier->submission.competition, &dossier->competition,
                            error) &&
           (sight_has_submission(sight_of(context, &dossier->competition), &dossier->submission) ||
            no_such_submission(id, error)) &&
           roster_load(context, &dossier->competition, &dossier->roster, error);
}

Spool *dossier_file(Context *context, const Dossier *dossier, Error *error) {
    Spool *file = arena_spool(&context->arena, error);
    bool ok = file &&
              require_solutions(context, &dossier->competition, &dossier->submission, error) &&
              db_submission_file(&context->session, dossier->submission.id, file, error);
    return ok ? file : NULL;
}

bool dossier_entry(Context *context, const Dossier *dossier, Entry *entry, Error *error) {
    const Submission *submission = &dossier->submission;
    *entry = (Entry){
        .competition = &dossier->competition,
        .roster = &dossier->roster,
        .file = dossier_file(context, dossier, error),
        .lone_instance = submission->lone_instance,
        .attempt = submission->attempt,
        .threads = context->app->scoring_threads,
    };
    return entry->file != NULL;
}

bool dossier_store(Context *context, Dossier *dossier, const char *key, const Spool *packed_file,
                   Error *error) {
    Submission *submission = &dossier->submission;
    SubmissionRow row = {
        .competition = dossier->competition.id,
        .team_id = submission->team_id,
        .submitted_at = submission->submitted_at,
        .attempt = submission->attempt,
        .turn = submission->turn,
        .lone_instance = submission->lone_instance,
        .sha256 = submission->sha256,
        .score = score_row_of(&submission->result),
    };
    return db_add_submission(&context->session, &row, key, packed_file, error) &&
           competition_refresh_standings(context, &dossier->competition, row.team_id, error) &&
           submission_load(context, row.id, submission, error);
}

bool submission_edit(Context *context, int64_t id, json_t *changes, Dossier *dossier,
                     Error *error) {
    Submission *submission = &dossier->submission;
    return db_begin_write(&context->session, error) && dossier_load(context, id, dossier, error) &&
           disqualification_read(changes, &submission->disqualified, &submission->reason, error) &&
           db_set_disqualified(&context->session, id, submission->disqualified, submission->reason,
                               error) &&
           competition_refresh_standings(context, &dossier->competition, submission->team_id,
                                         error) &&
           submission_load(context, id, submission, error) &&
           context_audit(context, "submission.edit", submission->competition,
                         json_pack("{sIsO}", "submission", (json_int_t)id, "changes", changes),
                         error);
}

bool submissions_visit(Context *context, const Competition *competition, const Roster *roster,
                       int64_t after, SubmissionVisitor *visit, void *data, Error *error) {
    int count = 0;
    const int64_t *ids =
        db_submission_ids(&context->session, competition->id, after, &count, error);
    Dossier dossier = {.competition = *competition, .roster = *roster};
    const Arena lasting = context->arena;
    context->arena = (Arena){0};
    bool ok = ids != NULL;
    for (int i = 0; ok && i < count; i++) {
        Entry entry;
        ok = (submission_load(context, ids[i], &dossier.submission, error) &&
              dossier_entry(context, &dossier, &entry, error) &&
              visit(context, &dossier.submission, &entry, data, error)) ||
             fail_at(error, "submission %" PRId64, ids[i]);
        arena_free(&context->arena);
    }
    context->arena = lasting;
    return ok;
}
