#include "db/competitions.h"

#include "db/attempts.h"
#include "db/sql.h"

#define COLUMNS "id, rules, secret, opens_at, closes_at, revision, created_at"

static void read_competition(Row *row, void *into) {
    *(CompetitionRow *)into = (CompetitionRow){
        .id = row_text(row, 0),
        .rules = row_text(row, 1),
        .secret = row_text(row, 2),
        .opens_at = row_int(row, 3),
        .closes_at = row_int(row, 4),
        .revision = row_int(row, 5),
        .created_at = row_int(row, 6),
    };
}

bool db_competition(Session *session, const char *id, CompetitionRow *competition, Error *error) {
    *competition = (CompetitionRow){0};
    return sql_each(session,
                    SQL("SELECT " COLUMNS " FROM competitions WHERE id = $1", sql_text(id)),
                    read_competition, competition, error);
}

CompetitionRow *db_competitions(Session *session, int *count, Error *error) {
    return sql_list(session,
                    PLAIN_SQL("SELECT " COLUMNS " FROM competitions ORDER BY created_at, id"),
                    read_competition, sizeof(CompetitionRow), count, error);
}

bool db_save_competition(Session *session, const CompetitionRow *competition, Error *error) {
    return sql_run(session,
                   SQL("INSERT INTO competitions (" COLUMNS ") VALUES ($1, $2, $3, $4, $5, $6, $7)"
                       " ON CONFLICT (id) DO UPDATE SET"
                       " rules = $2, secret = $3, opens_at = $4, closes_at = $5, revision = $6",
                       sql_text(competition->id), sql_text(competition->rules),
                       sql_text(competition->secret), sql_int(competition->opens_at),
                       sql_int(competition->closes_at), sql_int(competition->revision),
                       sql_int(competition->created_at)),
                   error);
}

bool db_delete_competition(Session *session, const char *id, Error *error) {
    return sql_run(session, SQL("DELETE FROM competitions WHERE id = $1", sql_text(id)), error);
}

bool db_has_entries(Session *session, const char *id, bool *found, Error *error) {
    int64_t any = 0;
    bool ok =
        sql_each(session,
                 SQL("SELECT 1 WHERE EXISTS (SELECT 1 FROM submissions WHERE competition = $1)"
                     " OR EXISTS (SELECT 1 FROM attempts WHERE competition = $1 AND state <> $2)",
                     sql_text(id), sql_int(ATTEMPT_VOID)),
                 sql_read_int, &any, error);
    *found = any;
    return ok;
}
