#include "db/audit.h"

#include "db/sql.h"

bool db_add_audit(Session *session, const AuditRow *event, Error *error) {
    return sql_run(
        session,
        SQL("INSERT INTO audit_log (id, happened_at, actor, action, competition, detail)"
            " VALUES (COALESCE((SELECT MAX(id) FROM audit_log), 0) + 1, $1, $2, $3, $4, $5)",
            sql_int(event->at), sql_text(event->actor), sql_text(event->action),
            sql_text(event->competition), sql_text(event->detail)),
        error);
}

static void read_event(Row *row, void *into) {
    *(AuditRow *)into = (AuditRow){
        .id = row_int(row, 0),
        .at = row_int(row, 1),
        .actor = row_text(row, 2),
        .action = row_text(row, 3),
        .competition = row_text(row, 4),
        .detail = row_text(row, 5),
    };
}

AuditRow *db_audit(Session *session, const char *competition, int64_t before, int64_t limit,
                   int *count, Error *error) {
    return sql_list(session,
                    SQL("SELECT id, happened_at, actor, action, competition, detail FROM audit_log"
                        " WHERE id < $2 AND (competition = $1 OR $1 IS NULL)"
                        " ORDER BY id DESC LIMIT $3",
                        sql_text(competition), sql_int(before), sql_int(limit)),
                    read_event, sizeof(AuditRow), count, error);
}
