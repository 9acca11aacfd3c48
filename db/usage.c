#include "db/usage.h"

#include "db/attempts.h"
#include "db/sql.h"

static void read_entry_count(Row *row, void *into) {
    *(EntryCount *)into = (EntryCount){.total = row_int(row, 0), .that_day = row_int(row, 1)};
}

bool db_count_entries(Session *session, const char *competition, int64_t team, Instant midnight,
                      EntryCount *count, Error *error) {
    return sql_each(
        session,
        SQL("SELECT COUNT(*), COUNT(*) FILTER (WHERE made_at >= $3 AND made_at < $5) FROM ("
            " SELECT submitted_at AS made_at FROM submissions"
            "  WHERE competition = $1 AND team = $2 AND turn = 0"
            " UNION ALL SELECT started_at FROM attempts"
            "  WHERE competition = $1 AND team = $2 AND state <> $4) AS entries",
            sql_text(competition), sql_int(team), sql_int(midnight), sql_int(ATTEMPT_VOID),
            sql_int(midnight + INSTANT_DAY)),
        read_entry_count, count, error);
}

static void read_refusals(Row *row, void *into) {
    *(RefusalCount *)into =
        (RefusalCount){.refusals = row_int(row, 0), .counted_to = row_int(row, 1)};
}

bool db_refusals(Session *session, const char *competition, int64_t team, RefusalCount *count,
                 Error *error) {
    *count = (RefusalCount){0};
    return sql_each(
        session,
        SQL("SELECT refusals, counted_to FROM refusals WHERE competition = $1 AND team = $2",
            sql_text(competition), sql_int(team)),
        read_refusals, count, error);
}

bool db_set_refusals(Session *session, const char *competition, int64_t team, RefusalCount count,
                     Error *error) {
    return sql_run(session,
                   SQL("INSERT INTO refusals (competition, team, refusals, counted_to)"
                       " VALUES ($1, $2, $3, $4) ON CONFLICT (competition, team)"
                       " DO UPDATE SET refusals = $3, counted_to = $4",
                       sql_text(competition), sql_int(team), sql_int(count.refusals),
                       sql_int(count.counted_to)),
                   error);
}
