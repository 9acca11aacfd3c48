#include "db/instances.h"

#include "db/sql.h"

bool db_add_instance(Session *session, const InstanceRow *instance, Error *error) {
    return sql_run(session,
                   SQL("INSERT INTO instances (id, problem, n_nodes, uploaded, file)"
                       " VALUES ($1, $2, $3, $4, $5) ON CONFLICT (id) DO UPDATE SET uploaded = $4"
                       " WHERE instances.uploaded < $4",
                       sql_text(instance->id), sql_text(instance->problem),
                       sql_int(instance->n_nodes), sql_int(instance->uploaded),
                       sql_bytes(instance->file)),
                   error);
}

static void read_instance(Row *row, void *into) {
    *(InstanceRow *)into = (InstanceRow){
        .id = row_text(row, 0),
        .problem = row_text(row, 1),
        .n_nodes = (int)row_int(row, 2),
        .uploaded = row_int(row, 3),
        .file = row_bytes(row, 4),
    };
}

bool db_instance(Session *session, const char *id, InstanceRow *instance, Error *error) {
    *instance = (InstanceRow){0};
    return sql_each(session,
                    SQL("SELECT id, problem, n_nodes, uploaded, file FROM instances WHERE id = $1",
                        sql_text(id)),
                    read_instance, instance, error);
}

static void read_use(Row *row, void *into) {
    InstanceUse *use = into;
    use->exists = true;
    use->uploaded = row_int(row, 0);
    use->in_opened |= row_int(row, 1);
    use->in_upcoming |= row_int(row, 2);
}

bool db_instance_use(Session *session, const char *id, Instant now, InstanceUse *use,
                     Error *error) {
    *use = (InstanceUse){0};
    return sql_each(session,
                    SQL("SELECT i.uploaded, CASE WHEN c.opens_at <= $2 THEN 1 ELSE 0 END,"
                        " CASE WHEN c.opens_at > $2 THEN 1 ELSE 0 END FROM instances i"
                        " LEFT JOIN competition_instances m ON m.instance = i.id"
                        " LEFT JOIN competitions c ON c.id = m.competition WHERE i.id = $1",
                        sql_text(id), sql_int(now)),
                    read_use, use, error);
}

#define SELECT_MEMBER                                                                 \
    "SELECT name, instance, n_nodes, COALESCE(generator_seed, -1), best_known, bound" \
    " FROM competition_instances WHERE competition = $1"

static void read_member(Row *row, void *into) {
    *(MemberRow *)into = (MemberRow){
        .name = row_text(row, 0),
        .id = row_text(row, 1),
        .n_nodes = (int)row_int(row, 2),
        .generator_seed = row_int(row, 3),
        .best_known = row_real(row, 4),
        .bound = row_real(row, 5),
    };
}

MemberRow *db_members(Session *session, const char *competition, int *count, Error *error) {
    return sql_list(session, SQL(SELECT_MEMBER, sql_text(competition)), read_member,
                    sizeof(MemberRow), count, error);
}

bool db_member(Session *session, const char *competition, const char *name, MemberRow *member,
               Error *error) {
    *member = (MemberRow){0};
    return sql_each(session,
                    SQL(SELECT_MEMBER " AND name = $2", sql_text(competition), sql_text(name)),
                    read_member, member, error);
}

bool db_count_members(Session *session, const char *competition, int64_t *count, Error *error) {
    return sql_each(session,
                    SQL("SELECT COUNT(*) FROM competition_instances WHERE competition = $1",
                        sql_text(competition)),
                    sql_read_int, count, error);
}

bool db_save_member(Session *session, const char *competition, const MemberRow *member,
                    Error *error) {
    Value seed = member->generator_seed < 0 ? (Value){0} : sql_int(member->generator_seed);
    return sql_run(session,
                   SQL("INSERT INTO competition_instances"
                       " (competition, name, instance, n_nodes, generator_seed, best_known, bound)"
                       " VALUES ($1, $2, $3, $4, $5, $6, $7)"
                       " ON CONFLICT (competition, name) DO UPDATE SET best_known = $6, bound = $7",
                       sql_text(competition), sql_text(member->name), sql_text(member->id),
                       sql_int(member->n_nodes), seed, sql_real(member->best_known),
                       sql_real(member->bound)),
                   error);
}

bool db_delete_member(Session *session, const char *competition, const char *name, Error *error) {
    return sql_run(session,
                   SQL("DELETE FROM competition_instances WHERE competition = $1 AND name = $2",
                       sql_text(competition), sql_text(name)),
                   error);
}
