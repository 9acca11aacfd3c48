#include "server/rules/instances.h"

#include "db/instances.h"
#include "server/instance_cache.h"
#include "server/rules/competitions.h"
#include "server/rules/sight.h"

#include <inttypes.h>
#include <stdio.h>

bool instance_store(Context *context, const Instance *instance, InstanceId *id, Error *error) {
    Buffer *file = arena_buffer(&context->arena, error);
    if (!file || !instance_identify(instance, file, id, error)) {
        return false;
    }
    const InstanceRow row = {id->text, instance->problem->name, instance->n_nodes, true,
                             buffer_slice(file)};
    return db_begin_write(&context->session, error) &&
           db_add_instance(&context->session, &row, error);
}

static Instance *read_stored(Context *context, const Member *member, Error *error) {
    Arena scratch = {0};
    Session session = {.db = context->app->db, .arena = &scratch};
    InstanceRow row;
    bool ok = db_instance(&session, member->id, &row, error) &&
              (row.id || fail(error, ERROR_INTERNAL, "it is missing"));
    db_end(&session);
    const Problem *problem = ok ? problem_find(row.problem, error) : NULL;
    Instance *instance = problem ? member_rebuild(problem, member, row.file, error) : NULL;
    arena_free(&scratch);
    if (!instance) {
        error->kind = error->kind < ERROR_INTERNAL ? ERROR_INTERNAL : error->kind;
        error_locate(error, "the stored instance %s", member->id);
    }
    return instance;
}

// Content never changes, so it is safe to cache, and to read outside the context's snapshot.
Instance *member_instance(Context *context, const Member *member, Error *error) {
    char key[96];
    snprintf(key, sizeof key, "stored %s %" PRId64, member->id, member->generator_seed);
    Instance *instance = instance_cache_find(context->app->instances, key);
    if (!instance) {
        instance = read_stored(context, member, error);
        if (instance) {
            instance_cache_add(context->app->instances, key, instance);
        }
    }
    return instance;
}

static Member member_of(const MemberRow *row) {
    return (Member){row->name,           row->id,         row->n_nodes,
                    row->generator_seed, row->best_known, row->bound};
}

bool member_load(Context *context, const Competition *competition, const char *name, Member *member,
                 Error *error) {
    MemberRow row;
    if (!db_member(&context->session, competition->id, name, &row, error)) {
        return false;
    }
    *member = member_of(&row);
    return row.name ||
           fail(error, ERROR_NOT_FOUND, "%s has no instance \"%.128s\"", competition->id, name);
}

Instance *instance_find(Context *context, const char *reference, Error *error) {
    const char *slash = strchr(reference, '/');
    Member member = {.id = reference, .generator_seed = NO_SEED};
    if (!slash) {
        return require_stored_instance(context, reference, error)
                   ? member_instance(context, &member, error)
                   : NULL;
    }
    const char *id =
        arena_copy(&context->arena, (Slice){reference, (size_t)(slash - reference)}, error);
    Competition competition;
    bool found = id && competition_load(context, id, &competition, error) &&
                 require_instances(context, &competition, error) &&
                 member_load(context, &competition, slash + 1, &member, error);
    return found ? member_instance(context, &member, error) : NULL;
}

static Instance *load_for_roster(void *context, const Member *member, Error *error) {
    return member_instance(context, member, error);
}

bool roster_load(Context *context, const Competition *competition, Roster *roster, Error *error) {
    *roster = (Roster){.load = load_for_roster, .load_context = context};
    const MemberRow *rows = db_members(&context->session, competition->id, &roster->count, error);
    roster->members =
        rows ? arena_allocate(&context->arena, (size_t)roster->count, sizeof(Member), error) : NULL;
    if (!roster->members) {
        return false;
    }
    for (int i = 0; i < roster->count; i++) {
        roster->members[i] = member_of(&rows[i]);
    }
    roster_sort(roster);
    return true;
}
