#include "server/rules/enrolment.h"

#include "base/fields.h"
#include "db/instances.h"
#include "server/limits.h"
#include "server/rules/competitions.h"
#include "sim/instance_set.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>

#define UNCHANGEABLE "the instances cannot change"
#define MAX_GENERATED_NODE_PAIRS 1e9 // in one request: some ten seconds of work

enum {
    MAX_RECIPE_SIZES = 100,
};

// Instances that are ready to be stored. They are prepared before the write transaction begins.
typedef struct {
    Roster roster;
    Slice *files;
} Intake;

static bool intake_start(Context *context, Intake *intake, int64_t capacity, Error *error) {
    if (capacity > MAX_MEMBERS) {
        return fail(error, ERROR_TOO_LARGE, "a competition may have %d instances", MAX_MEMBERS);
    }
    *intake = (Intake){
        .roster.members = arena_allocate(&context->arena, (size_t)capacity, sizeof(Member), error),
        .files = arena_allocate(&context->arena, (size_t)capacity, sizeof(Slice), error),
    };
    return intake->roster.members && intake->files;
}

// `member` gives the name, the seed and the best known score.
static bool intake_add(Context *context, Intake *intake, const Instance *instance, Member member,
                       Error *error) {
    Buffer *file = arena_buffer(&context->arena, error);
    InstanceId id;
    if (!file || !member_check_name(member.name, error) ||
        !instance_identify(instance, file, &id, error)) {
        return false;
    }
    member.name = arena_copy(&context->arena, slice_of(member.name), error);
    member.id = arena_copy(&context->arena, slice_of(id.text), error);
    member.n_nodes = instance->n_nodes;
    member.bound = NAN;
    intake->files[intake->roster.count] = buffer_slice(file);
    intake->roster.members[intake->roster.count++] = member;
    return member.name && member.id;
}

static bool save_member(Context *context, const char *competition, const Member *member,
                        Error *error) {
    const MemberRow row = {member->name,           member->id,         member->n_nodes,
                           member->generator_seed, member->best_known, member->bound};
    return db_save_member(&context->session, competition, &row, error);
}

// Counts as a change of what is scored, so that an entry being scored meanwhile is not stored.
static bool begin_change(Context *context, const char *id, Competition *competition, Error *error) {
    if (!competition_lock(context, id, competition, error) ||
        !competition_require_no_entries(context, competition, UNCHANGEABLE, error)) {
        return false;
    }
    competition->revision++;
    return competition_save(context, competition, error);
}

static bool intake_store(Context *context, const Competition *prepared_for, const Intake *intake,
                         Error *error) {
    Competition competition;
    Roster present;
    if (!begin_change(context, prepared_for->id, &competition, error) ||
        !roster_load(context, &competition, &present, error)) {
        return false;
    }
    if (competition.created_at != prepared_for->created_at) {
        return fail(error, ERROR_CONFLICT, "the competition was replaced meanwhile");
    }
    if (present.count + intake->roster.count > MAX_MEMBERS) {
        return fail(error, ERROR_TOO_LARGE, "a competition may have %d instances", MAX_MEMBERS);
    }
    for (int i = 0; i < intake->roster.count; i++) {
        const Member *member = &intake->roster.members[i];
        const InstanceRow row = {member->id, competition.problem->name, member->n_nodes, false,
                                 intake->files[i]};
        if (roster_find(&present, member->name) >= 0) {
            return fail(error, ERROR_CONFLICT, "%s already has an instance \"%s\"", competition.id,
                        member->name);
        }
        if (!db_add_instance(&context->session, &row, error) ||
            !save_member(context, competition.id, member, error)) {
            return false;
        }
    }
    return context_audit(context, "instances.add", competition.id,
                         json_pack("{si}", "count", intake->roster.count), error);
}

static bool load_changeable(Context *context, const char *id, Competition *competition,
                            Error *error) {
    return competition_load(context, id, competition, error) &&
           competition_require_no_entries(context, competition, UNCHANGEABLE, error);
}

bool enrol_upload(Context *context, const char *competition, const InstanceUpload *upload,
                  Roster *added, Error *error) {
    Competition target;
    if (!load_changeable(context, competition, &target, error)) {
        return false;
    }
    if (target.scoring.generator_noise) {
        return fail(error, ERROR_INVALID, "with generator_noise, instances must be generated");
    }
    db_end(&context->session);
    InstanceSet set = {0};
    Intake intake = {0};
    bool ok = instance_set_load(&set, target.problem, upload->file, upload->name,
                                upload->parameters, error) &&
              intake_start(context, &intake, set.count, error);
    for (int i = 0; ok && i < set.count; i++) {
        Member member = {set.items[i].name, .generator_seed = NO_SEED,
                         .best_known = upload->best_known};
        ok = intake_add(context, &intake, set.items[i].instance, member, error);
    }
    instance_set_free(&set);
    *added = intake.roster;
    return ok && intake_store(context, &target, &intake, error);
}

typedef struct {
    int64_t sizes[MAX_RECIPE_SIZES];
    size_t size_count;
    int64_t count;
    int64_t first_seed;
} Recipe;

static bool read_recipe(const json_t *request, Recipe *recipe, Error *error) {
    const json_t *sizes = field_find(request, "n_nodes");
    bool several = json_is_array(sizes);
    *recipe = (Recipe){
        .size_count = several ? json_array_size(sizes) : 1, .count = 1, .first_seed = NO_SEED};
    if (!field_require(request, "n_nodes", error) ||
        !field_int(request, "count", 1, MAX_MEMBERS, &recipe->count, error) ||
        !field_int(request, "seed", 0, UINT32_MAX, &recipe->first_seed, error)) {
        return false;
    }
    if (recipe->size_count == 0 || recipe->size_count > MAX_RECIPE_SIZES) {
        return fail(error, ERROR_INVALID, "n_nodes: give 1 to %d sizes", MAX_RECIPE_SIZES);
    }
    double pairs = 0;
    for (size_t i = 0; i < recipe->size_count; i++) {
        int64_t *size = &recipe->sizes[i];
        if (!value_int(several ? json_array_get(sizes, i) : sizes, 2, MAX_GENERATED_NODES, size,
                       error)) {
            return fail_at(error, "n_nodes");
        }
        pairs += (double)(recipe->count * *size * *size);
    }
    return pairs <= MAX_GENERATED_NODE_PAIRS ||
           fail(error, ERROR_TOO_LARGE, "count: that is too much for one request; ask for fewer");
}

typedef struct {
    char text[24];
    int number;
} NumberedName;

static void next_free_name(const Roster *present, NumberedName *name) {
    do {
        snprintf(name->text, sizeof name->text, "instance%04d", ++name->number);
    } while (roster_find(present, name->text) >= 0);
}

bool enrol_generated(Context *context, const char *competition, const json_t *request,
                     Roster *added, Error *error) {
    Recipe recipe;
    if (!read_recipe(request, &recipe, error)) {
        return false;
    }
    Competition target;
    Roster present;
    Intake intake = {0};
    int64_t total = (int64_t)recipe.size_count * recipe.count;
    bool ok = load_changeable(context, competition, &target, error) &&
              roster_load(context, &target, &present, error) &&
              intake_start(context, &intake, total, error);
    NumberedName name = {0};
    for (int i = 0; ok && i < total; i++) {
        uint32_t seed =
            recipe.first_seed == NO_SEED ? randombytes_random() : (uint32_t)(recipe.first_seed + i);
        next_free_name(&present, &name);
        Instance *instance =
            target.problem->generate((int)recipe.sizes[i / recipe.count], seed, error);
        Member member = {name.text, .generator_seed = seed, .best_known = NAN};
        ok = instance && intake_add(context, &intake, instance, member, error);
        instance_release(instance);
    }
    *added = intake.roster;
    return ok && intake_store(context, &target, &intake, error);
}

bool enrolment_remove(Context *context, const char *competition, const char *name, Error *error) {
    Competition target;
    Member member;
    return begin_change(context, competition, &target, error) &&
           member_load(context, &target, name, &member, error) &&
           db_delete_member(&context->session, competition, name, error) &&
           context_audit(context, "instances.remove", competition,
                         json_pack("{ss}", "name", member.name), error);
}

static bool annotate(Context *context, const char *competition, const json_t *changes,
                     const char *field, Roster *roster, Error *error) {
    json_t *values = field_find(changes, field);
    if (values && !json_is_object(values)) {
        return fail(error, ERROR_MALFORMED, "%s: expected an object from name to number, found %s",
                    field, value_type_name(values));
    }
    const char *name = NULL;
    json_t *given = NULL;
    json_object_foreach (values, name, given) {
        int position = 0;
        double value = NAN;
        if (!roster_require(roster, name, &position, error) ||
            !field_number(values, name, &value, error)) {
            return fail_at(error, "%s", field);
        }
        Member *member = &roster->members[position];
        *(strcmp(field, "bounds") == 0 ? &member->bound : &member->best_known) = value;
        if (!save_member(context, competition, member, error)) {
            return false;
        }
    }
    return true;
}

bool enrolment_annotate(Context *context, const char *competition, const json_t *changes,
                        Roster *roster, Error *error) {
    Competition target;
    return competition_lock(context, competition, &target, error) &&
           roster_load(context, &target, roster, error) &&
           annotate(context, competition, changes, "bounds", roster, error) &&
           annotate(context, competition, changes, "best_known", roster, error) &&
           context_audit(context, "instances.annotate", competition, json_copy((json_t *)changes),
                         error);
}
