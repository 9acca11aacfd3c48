#include "db/standings.h"

#include "db/scores.h"

#define CHOOSE_FIRST_BY(order)                                                                     \
    "INSERT INTO standings (competition, public, team, submission, submissions, "                  \
    "submitted_at, " SCORE_COLUMNS ") SELECT $1, $4, team, id, made, submitted_at, " SCORE_COLUMNS \
    " FROM ("                                                                                      \
    "  SELECT id, COUNT(*) OVER (PARTITION BY team) AS made,"                                      \
    "   ROW_NUMBER() OVER (PARTITION BY team ORDER BY " order ") AS place"                         \
    "  FROM submissions WHERE competition = $1 AND team BETWEEN $2 AND $3"                         \
    "   AND submitted_at < $5 AND disqualified = 0) AS ordered"                                    \
    " JOIN submissions USING (id) WHERE place = 1"

static const char *choice_of(const StandingRules *rules) {
    if (rules->counts_last) {
        return CHOOSE_FIRST_BY("turn DESC, submitted_at DESC, id DESC");
    }
    return rules->minimised ? CHOOSE_FIRST_BY("covered DESC, score, id")
                            : CHOOSE_FIRST_BY("score DESC, id");
}

bool db_refresh_standings(Session *session, const StandingRules *rules, int64_t team,
                          Error *error) {
    Value competition = sql_text(rules->competition);
    Value first = sql_int(team);
    Value last = sql_int(team ? team : INT32_MAX);
    return sql_run(session,
                   SQL("DELETE FROM standings"
                       " WHERE competition = $1 AND public IN (0, 1) AND team BETWEEN $2 AND $3",
                       competition, first, last),
                   error) &&
           sql_run(session,
                   SQL(choice_of(rules), competition, first, last, sql_int(false),
                       sql_int(INSTANT_NEVER)),
                   error) &&
           sql_run(session,
                   SQL(choice_of(rules), competition, first, last, sql_int(true),
                       sql_int(rules->frozen_at)),
                   error);
}

static void read_standing(Row *row, void *into) {
    *(SubmissionRow *)into = (SubmissionRow){
        .score = row_score(row),
        .id = row_int(row, 7),
        .team_id = row_int(row, 8),
        .team = row_text(row, 9),
        .submitted_at = row_int(row, 10),
        .team_submissions = row_int(row, 11),
    };
}

SubmissionRow *db_standings(Session *session, const char *competition, bool public, int *count,
                            Error *error) {
    return sql_list(session,
                    SQL("SELECT " SCORE_COLUMNS
                        ", submission, team, name, submitted_at, submissions"
                        " FROM standings JOIN teams ON teams.id = team"
                        " WHERE competition = $1 AND public = $2 AND disqualified = 0",
                        sql_text(competition), sql_int(public)),
                    read_standing, sizeof(SubmissionRow), count, error);
}

static void read_progress(Row *row, void *into) {
    *(ProgressRow *)into = (ProgressRow){
        .team_id = row_int(row, 0),
        .submission = row_int(row, 1),
        .submitted_at = row_int(row, 2),
        .score = row_real(row, 3),
        .covered = (int)row_int(row, 4),
    };
}

ProgressRow *db_progress(Session *session, const char *competition, Instant hidden_from, int *count,
                         Error *error) {
    return sql_list(session,
                    SQL("SELECT team, id, submitted_at, score, covered FROM submissions"
                        " WHERE competition = $1 AND submitted_at < $2 AND disqualified = 0"
                        " ORDER BY team, submitted_at, id",
                        sql_text(competition), sql_int(hidden_from)),
                    read_progress, sizeof(ProgressRow), count, error);
}
