#include "sim/referee/roster.h"

#include "base/digest.h"
#include "base/emit.h"
#include "sim/referee/competition.h"

#include <stdio.h>
#include <stdlib.h>

static int compare_names(const void *a, const void *b) {
    return strcmp(((const Member *)a)->name, ((const Member *)b)->name);
}

void roster_sort(Roster *roster) {
    qsort(roster->members, (size_t)roster->count, sizeof(Member), compare_names);
}

int roster_find(const Roster *roster, const char *name) {
    const Member *found = bsearch(&(Member){.name = name}, roster->members, (size_t)roster->count,
                                  sizeof(Member), compare_names);
    return found ? (int)(found - roster->members) : -1;
}

bool roster_require(const Roster *roster, const char *name, int *position, Error *error) {
    *position = roster_find(roster, name);
    if (*position >= 0) {
        return true;
    }
    if (roster->count <= 1) {
        return fail(error, ERROR_INVALID, "unknown instance \"%.64s\" (the competition has %s)",
                    name, roster->count ? roster->members[0].name : "none");
    }
    return fail(error, ERROR_INVALID, "unknown instance \"%.64s\" (the competition has %s to %s)",
                name, roster->members[0].name, roster->members[roster->count - 1].name);
}

static void release_instance(void *instance) {
    instance_release(instance);
}

Instance *arena_own_instance(Arena *arena, Instance *instance, Error *error) {
    return arena_own(arena, instance, release_instance, error);
}

Instance *roster_instance(const Roster *roster, int position, Arena *arena, Error *error) {
    Instance *instance = roster->load(roster->load_context, &roster->members[position], error);
    return arena_own_instance(arena, instance, error);
}

void roster_emit(const Roster *roster, Buffer *out) {
    emit_array(out, "instances");
    for (int i = 0; i < roster->count; i++) {
        const Member *member = &roster->members[i];
        emit_object(out, NULL);
        emit_string(out, "name", member->name);
        emit_string(out, "id", member->id);
        emit_int(out, "n_nodes", member->n_nodes);
        emit_number(out, "best_known", member->best_known);
        emit_number(out, "bound", member->bound);
        if (member->generator_seed == NO_SEED) {
            emit_null(out, "generator_seed");
        } else {
            emit_int(out, "generator_seed", member->generator_seed);
        }
        emit_object_end(out);
    }
    emit_array_end(out);
}

bool member_check_name(const char *name, Error *error) {
    json_t *as_utf8 = json_string(name);
    bool valid = as_utf8 && *name && *name != '.' && strlen(name) <= MAX_MEMBER_NAME;
    json_decref(as_utf8);
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        valid = valid && *c >= ' ' && !strchr("/\\\x7f", *c);
    }
    return valid || fail(error, ERROR_INVALID,
                         "\"%.64s\" cannot name an instance: use 1 to %d bytes of UTF-8, with no "
                         "slash, control character or leading dot",
                         name, MAX_MEMBER_NAME);
}

bool instance_identify(const Instance *instance, Buffer *file, InstanceId *id, Error *error) {
    instance->problem->write(instance, file);
    char content[128];
    snprintf(content, sizeof content, "%s %s", instance->problem->name,
             digest_of(buffer_slice(file)).text);
    snprintf(id->text, sizeof id->text, "%.32s", digest_of(slice_of(content)).text);
    return buffer_check(file, error);
}

static bool has_file(const Instance *instance, Slice file) {
    Buffer written = {0};
    instance->problem->write(instance, &written);
    bool same =
        written.size == file.size && memcmp(buffer_slice(&written).data, file.data, file.size) == 0;
    buffer_free(&written);
    return same;
}

Instance *member_rebuild(const Problem *problem, const Member *member, Slice file, Error *error) {
    if (member->generator_seed != NO_SEED && problem->stochastic) {
        Instance *generated =
            problem->generate(member->n_nodes, (uint32_t)member->generator_seed, error);
        if (!generated || has_file(generated, file)) {
            return generated;
        }
        instance_release(generated); // the file is what teams were given, so it rules
    }
    return problem->read(file, &(InstanceOptions){0}, error);
}
