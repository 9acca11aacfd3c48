#include "db/teams.h"

#include "db/sql.h"

#define SELECT_TEAM "SELECT id, name, folded_name, created_at, disqualified, reason FROM teams"

static void read_team(Row *row, void *into) {
    *(TeamRow *)into = (TeamRow){
        .id = row_int(row, 0),
        .name = row_text(row, 1),
        .folded_name = row_text(row, 2),
        .created_at = row_int(row, 3),
        .disqualified = row_int(row, 4),
        .reason = row_text(row, 5),
    };
}

static bool find(Session *session, Sql sql, TeamRow *team, Error *error) {
    *team = (TeamRow){0};
    return sql_each(session, sql, read_team, team, error);
}

bool db_team(Session *session, int64_t id, TeamRow *team, Error *error) {
    return find(session, SQL(SELECT_TEAM " WHERE id = $1", sql_int(id)), team, error);
}

bool db_team_by_token(Session *session, const char *hash, TeamRow *team, Error *error) {
    return find(session, SQL(SELECT_TEAM " WHERE token_hash = $1", sql_text(hash)), team, error);
}

bool db_team_by_name(Session *session, const char *folded, TeamRow *team, Error *error) {
    return find(session, SQL(SELECT_TEAM " WHERE folded_name = $1", sql_text(folded)), team, error);
}

TeamRow *db_teams(Session *session, int *count, Error *error) {
    return sql_list(session, PLAIN_SQL(SELECT_TEAM " ORDER BY id"), read_team, sizeof(TeamRow),
                    count, error);
}

bool db_add_team(Session *session, TeamRow *team, const char *token_hash, Error *error) {
    return sql_each(session,
                    SQL("INSERT INTO teams (id, name, folded_name, token_hash, created_at)"
                        " VALUES (COALESCE((SELECT MAX(id) FROM teams), 0) + 1, $1, $2, $3, $4)"
                        " RETURNING id",
                        sql_text(team->name), sql_text(team->folded_name), sql_text(token_hash),
                        sql_int(team->created_at)),
                    sql_read_int, &team->id, error);
}

bool db_update_team(Session *session, const TeamRow *team, Error *error) {
    return sql_run(session,
                   SQL("UPDATE teams SET name = $2, folded_name = $3, disqualified = $4,"
                       " reason = $5 WHERE id = $1",
                       sql_int(team->id), sql_text(team->name), sql_text(team->folded_name),
                       sql_int(team->disqualified), sql_text(team->reason)),
                   error);
}

bool db_set_team_token(Session *session, int64_t id, const char *hash, Error *error) {
    return sql_run(
        session, SQL("UPDATE teams SET token_hash = $2 WHERE id = $1", sql_int(id), sql_text(hash)),
        error);
}
