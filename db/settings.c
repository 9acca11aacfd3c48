#include "db/settings.h"

#include "db/sql.h"

bool db_setting(Session *session, const char *name, const char **value, Error *error) {
    return sql_each(session, SQL("SELECT value FROM settings WHERE name = $1", sql_text(name)),
                    sql_read_text, value, error);
}

bool db_set_setting(Session *session, const char *name, const char *value, Error *error) {
    return sql_run(session,
                   SQL("INSERT INTO settings (name, value) VALUES ($1, $2)"
                       " ON CONFLICT (name) DO UPDATE SET value = $2",
                       sql_text(name), sql_text(value)),
                   error);
}
