#include "db/attempts.h"

#include "db/sql.h"

#define SELECT_ATTEMPT                                                                           \
    "SELECT a.id, a.turn, a.competition, a.team, t.name, a.state, a.started_at,"                 \
    " CASE WHEN c.closes_at < a.expires_at THEN c.closes_at ELSE a.expires_at END, s.id"         \
    " FROM attempts a JOIN teams t ON t.id = a.team JOIN competitions c ON c.id = a.competition" \
    " LEFT JOIN submissions s ON s.attempt = a.id"

static void read_attempt(Row *row, void *into) {
    *(AttemptRow *)into = (AttemptRow){
        .id = row_text(row, 0),
        .turn = row_int(row, 1),
        .competition = row_text(row, 2),
        .team_id = row_int(row, 3),
        .team = row_text(row, 4),
        .state = (AttemptState)row_int(row, 5),
        .started_at = row_int(row, 6),
        .expires_at = row_int(row, 7),
        .submission = row_int(row, 8),
    };
}

bool db_attempt(Session *session, const char *id, AttemptRow *attempt, Error *error) {
    *attempt = (AttemptRow){0};
    return sql_each(session, SQL(SELECT_ATTEMPT " WHERE a.id = $1", sql_text(id)), read_attempt,
                    attempt, error);
}

bool db_attempt_by_key(Session *session, const char *competition, int64_t team, const char *key,
                       AttemptRow *attempt, Error *error) {
    *attempt = (AttemptRow){0};
    return sql_each(session,
                    SQL(SELECT_ATTEMPT
                        " WHERE a.competition = $1 AND a.team = $2 AND a.idempotency_key = $3",
                        sql_text(competition), sql_int(team), sql_text(key)),
                    read_attempt, attempt, error);
}

AttemptRow *db_attempts(Session *session, const char *competition, int64_t team, int64_t limit,
                        int *count, Error *error) {
    return sql_list(session,
                    SQL(SELECT_ATTEMPT " WHERE a.competition = $1 AND (a.team = $2 OR $2 = 0)"
                                       " ORDER BY a.turn DESC LIMIT $3",
                        sql_text(competition), sql_int(team), sql_int(limit)),
                    read_attempt, sizeof(AttemptRow), count, error);
}

AttemptRow *db_unfinished_attempts(Session *session, int *count, Error *error) {
    return sql_list(session,
                    SQL(SELECT_ATTEMPT " WHERE a.state IN ($1, $2)", sql_int(ATTEMPT_OPEN),
                        sql_int(ATTEMPT_FINISHING)),
                    read_attempt, sizeof(AttemptRow), count, error);
}

bool db_add_attempt(Session *session, const AttemptRow *attempt, const char *key, Error *error) {
    return sql_run(
        session,
        SQL("INSERT INTO attempts"
            " (id, turn, competition, team, state, started_at, expires_at, idempotency_key) VALUES"
            " ($1, COALESCE((SELECT MAX(turn) FROM attempts), 0) + 1, $2, $3, $4, $5, $6, $7)",
            sql_text(attempt->id), sql_text(attempt->competition), sql_int(attempt->team_id),
            sql_int(attempt->state), sql_int(attempt->started_at), sql_int(attempt->expires_at),
            sql_text(key)),
        error);
}

bool db_set_attempt_state(Session *session, const char *id, AttemptState state, Error *error) {
    bool ended = state == ATTEMPT_FINISHED || state == ATTEMPT_VOID;
    return sql_run(session,
                   SQL("UPDATE attempts SET state = $2, idempotency_key ="
                       " CASE WHEN $3 = 1 THEN NULL ELSE idempotency_key END WHERE id = $1",
                       sql_text(id), sql_int(state), sql_int(state == ATTEMPT_VOID)),
                   error) &&
           (!ended ||
            sql_run(session, SQL("DELETE FROM openings WHERE attempt = $1", sql_text(id)), error));
}

#define SELECT_OPENING \
    "SELECT name, batch, place, episodes, idempotency_key FROM openings WHERE attempt = $1"

static void read_opening(Row *row, void *into) {
    *(OpeningRow *)into = (OpeningRow){
        .name = row_text(row, 0),
        .batch = row_text(row, 1),
        .place = (int)row_int(row, 2),
        .episodes = (int)row_int(row, 3),
        .idempotency_key = row_text(row, 4),
    };
}

bool db_opening(Session *session, const char *attempt, const char *name, OpeningRow *opening,
                Error *error) {
    *opening = (OpeningRow){0};
    return sql_each(session,
                    SQL(SELECT_OPENING " AND name = $2", sql_text(attempt), sql_text(name)),
                    read_opening, opening, error);
}

OpeningRow *db_openings(Session *session, const char *attempt, int *count, Error *error) {
    return sql_list(session, SQL(SELECT_OPENING " ORDER BY name", sql_text(attempt)), read_opening,
                    sizeof(OpeningRow), count, error);
}

bool db_count_other_episodes(Session *session, const AttemptRow *attempt, int64_t *count,
                             Error *error) {
    return sql_each(
        session,
        SQL("SELECT COALESCE(SUM(episodes), 0) FROM openings WHERE attempt IN"
            " (SELECT id FROM attempts WHERE state IN ($3, $4) AND team = $1 AND id <> $2)",
            sql_int(attempt->team_id), sql_text(attempt->id), sql_int(ATTEMPT_OPEN),
            sql_int(ATTEMPT_FINISHING)),
        sql_read_int, count, error);
}

bool db_add_opening(Session *session, const char *attempt, const OpeningRow *opening,
                    Error *error) {
    return sql_run(
        session,
        SQL("INSERT INTO openings (attempt, name, batch, place, episodes, idempotency_key)"
            " VALUES ($1, $2, $3, $4, $5, $6)",
            sql_text(attempt), sql_text(opening->name), sql_text(opening->batch),
            sql_int(opening->place), sql_int(opening->episodes),
            sql_text(opening->idempotency_key)),
        error);
}
