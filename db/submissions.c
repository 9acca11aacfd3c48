#include "db/submissions.h"

#include "db/scores.h"

enum {
    PIECE_SIZE = 1 << 18,
};

#define COLUMNS                                                                               \
    SCORE_COLUMNS ", s.id, s.competition, s.team, t.name, s.submitted_at, s.attempt, s.turn," \
                  " s.lone_instance, s.sha256, s.disqualified, t.disqualified, s.reason"

ScoreRow row_score(Row *row) {
    return (ScoreRow){
        .scorer_version = (int)row_int(row, 0),
        .score = row_real(row, 1),
        .standard_error = row_real(row, 2),
        .covered = (int)row_int(row, 3),
        .covered_score = row_real(row, 4),
        .sizes = row_bytes(row, 5),
        .blocks = row_bytes(row, 6),
    };
}

static void read_summary(Row *row, void *into) {
    *(SubmissionRow *)into = (SubmissionRow){
        .score = row_score(row),
        .id = row_int(row, 7),
        .competition = row_text(row, 8),
        .team_id = row_int(row, 9),
        .team = row_text(row, 10),
        .submitted_at = row_int(row, 11),
        .attempt = row_text(row, 12),
        .turn = row_int(row, 13),
        .lone_instance = row_text(row, 14),
        .sha256 = row_text(row, 15),
        .disqualified = row_int(row, 16),
        .team_disqualified = row_int(row, 17),
        .reason = row_text(row, 18),
    };
}

static void read_in_full(Row *row, void *into) {
    read_summary(row, into);
    ((SubmissionRow *)into)->score.instances = row_bytes(row, 19);
}

bool db_submission(Session *session, int64_t id, SubmissionRow *submission, Error *error) {
    *submission = (SubmissionRow){0};
    return sql_each(session,
                    SQL("SELECT " COLUMNS ", i.scores FROM submissions s"
                        " JOIN teams t ON t.id = s.team"
                        " JOIN instance_scores i ON i.submission = s.id WHERE s.id = $1",
                        sql_int(id)),
                    read_in_full, submission, error);
}

bool db_submission_by_key(Session *session, const char *competition, int64_t team, const char *key,
                          int64_t *id, Error *error) {
    *id = 0;
    return sql_each(session,
                    SQL("SELECT id FROM submissions"
                        " WHERE competition = $1 AND team = $2 AND idempotency_key = $3",
                        sql_text(competition), sql_int(team), sql_text(key)),
                    sql_read_int, id, error);
}

static void read_piece(Row *row, void *file) {
    Slice piece = row_value(row, 0).slice;
    row->failed = !spool_append(file, piece.data, piece.size, row->error);
}

bool db_submission_file(Session *session, int64_t id, Spool *file, Error *error) {
    return sql_each(
        session,
        SQL("SELECT bytes FROM file_pieces WHERE submission = $1 ORDER BY place", sql_int(id)),
        read_piece, file, error);
}

int64_t *db_submission_ids(Session *session, const char *competition, int64_t after, int *count,
                           Error *error) {
    return sql_list(session,
                    SQL("SELECT id FROM submissions WHERE competition = $1 AND id > $2 ORDER BY id",
                        sql_text(competition), sql_int(after)),
                    sql_read_int, sizeof(int64_t), count, error);
}

#define SELECT_PAGE(condition)                                                                   \
    "SELECT " COLUMNS " FROM submissions s JOIN teams t ON t.id = s.team"                        \
    " WHERE s.competition = $1 AND (s.submitted_at < $2 OR s.team = $3) AND s.id < $4" condition \
    " ORDER BY s.id DESC LIMIT $5"

SubmissionRow *db_submissions(Session *session, const SubmissionFilter *filter, int *count,
                              Error *error) {
    return sql_list(session,
                    SQL(filter->team ? SELECT_PAGE(" AND s.team = $6") : SELECT_PAGE(""),
                        sql_text(filter->competition), sql_int(filter->hidden_from),
                        sql_int(filter->viewer), sql_int(filter->before), sql_int(filter->limit),
                        sql_int(filter->team)),
                    read_summary, sizeof(SubmissionRow), count, error);
}

static bool add_file(Session *session, int64_t id, const Spool *file, Error *error) {
    char *piece =
        arena_allocate(session->arena, file->size < PIECE_SIZE ? file->size : PIECE_SIZE, 1, error);
    bool ok = piece;
    for (size_t offset = 0, size = 0; ok && offset < file->size; offset += size) {
        ok = spool_read(file, offset, piece, PIECE_SIZE, &size, error) &&
             sql_run(session,
                     SQL("INSERT INTO file_pieces (submission, place, bytes) VALUES ($1, $2, $3)",
                         sql_int(id), sql_int((int64_t)(offset / PIECE_SIZE)),
                         sql_bytes((Slice){piece, size})),
                     error);
    }
    return ok;
}

static bool set_instance_scores(Session *session, int64_t id, Slice scores, Error *error) {
    return sql_run(session,
                   SQL("INSERT INTO instance_scores (submission, scores) VALUES ($1, $2)"
                       " ON CONFLICT (submission) DO UPDATE SET scores = $2",
                       sql_int(id), sql_bytes(scores)),
                   error);
}

#define SCORE_VALUES(row)                                                                    \
    sql_int((row)->scorer_version), sql_real((row)->score), sql_real((row)->standard_error), \
        sql_int((row)->covered), sql_real((row)->covered_score), sql_bytes((row)->sizes),    \
        sql_bytes((row)->blocks)

bool db_add_submission(Session *session, SubmissionRow *submission, const char *key,
                       const Spool *file, Error *error) {
    return sql_each(session,
                    SQL("INSERT INTO submissions (id, " SCORE_COLUMNS ", competition, team,"
                        " submitted_at, attempt, turn, lone_instance, idempotency_key, sha256)"
                        " VALUES (COALESCE((SELECT MAX(id) FROM submissions), 0) + 1,"
                        " $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)"
                        " RETURNING id",
                        SCORE_VALUES(&submission->score), sql_text(submission->competition),
                        sql_int(submission->team_id), sql_int(submission->submitted_at),
                        sql_text(submission->attempt), sql_int(submission->turn),
                        sql_text(submission->lone_instance), sql_text(key),
                        sql_text(submission->sha256)),
                    sql_read_int, &submission->id, error) &&
           set_instance_scores(session, submission->id, submission->score.instances, error) &&
           add_file(session, submission->id, file, error);
}

bool db_set_score(Session *session, int64_t id, const ScoreRow *score, Error *error) {
    return sql_run(session,
                   SQL("UPDATE submissions SET (" SCORE_COLUMNS ") = ($1, $2, $3, $4, $5, $6, $7)"
                       " WHERE id = $8",
                       SCORE_VALUES(score), sql_int(id)),
                   error) &&
           set_instance_scores(session, id, score->instances, error);
}

bool db_set_disqualified(Session *session, int64_t id, bool disqualified, const char *reason,
                         Error *error) {
    return sql_run(session,
                   SQL("UPDATE submissions SET disqualified = $2, reason = $3 WHERE id = $1",
                       sql_int(id), sql_int(disqualified), sql_text(reason)),
                   error);
}
