// Stored instances, on their own and as members of a competition.
#include "server/api/instance_ref.h"
#include "server/api/resources.h"
#include "server/rules/competitions.h"
#include "server/rules/enrolment.h"
#include "server/rules/export.h"
#include "server/rules/sight.h"

#include <math.h>

// The INSTANCE_PARAMETERS that the query gives, as an object that the request owns.
static json_t *query_parameters(Request *request, Error *error) {
    static const char *const numbers[] = {"vehicles", "max_depots", "capacity", "max_duration",
                                          "decimals"};
    json_t *parameters = arena_own_json(&request->context.arena, json_object(), error);
    for (size_t i = 0; parameters && i < COUNT_OF(numbers); i++) {
        double value = NAN;
        if (!query_number(request, numbers[i], &value, error)) {
            return NULL;
        }
        if (!isnan(value)) {
            json_object_set_new(parameters, numbers[i], json_real(value));
        }
    }
    bool service_counts = false;
    if (!query_bool(request, "service_counts", &service_counts, error)) {
        return NULL;
    }
    if (exchange_query(request->exchange, "service_counts")) {
        json_object_set_new(parameters, "service_counts", json_boolean(service_counts));
    }
    return parameters;
}

static bool store_only(Request *request, const InstanceSet *set, Error *error) {
    if (set->count != 1) {
        return fail(error, ERROR_INVALID, "the archive has %d instances; send one at a time",
                    set->count);
    }
    const Instance *instance = set->items[0].instance;
    InstanceId id;
    if (!instance_store(&request->context, instance, &id, error)) {
        return false;
    }
    Buffer *out = reply_object(request, 201);
    emit_string(out, "id", id.text);
    emit_string(out, "problem", instance->problem->name);
    emit_int(out, "n_nodes", instance->n_nodes);
    emit_object_end(out);
    return true;
}

bool instances_post(Request *request, Error *error) {
    const char *name = exchange_query(request->exchange, "problem");
    const Problem *problem = name ? problem_find(name, error) : problems[0];
    const json_t *parameters = problem ? query_parameters(request, error) : NULL;
    InstanceSet set = {0};
    bool ok = parameters &&
              instance_set_load(&set, problem, exchange_body(request->exchange), "instance",
                                parameters, error) &&
              store_only(request, &set, error);
    instance_set_free(&set);
    return ok;
}

// Takes over `instance`, which is NULL after a failure, and `extra`.
static bool reply_instance(Request *request, Instance *instance, json_t *extra, Error *error) {
    bool ok = instance && instance_reply(request, instance, extra, error);
    json_decref(extra);
    instance_release(instance);
    return ok;
}

bool instance_get(Request *request, Error *error) {
    const char *id = request->path_values[0];
    return reply_instance(request, instance_find(&request->context, id, error),
                          json_pack("{ss}", "id", id), error);
}

static bool reply_roster(Request *request, int status, const Roster *roster) {
    Buffer *out = reply_object(request, status);
    roster_emit(roster, out);
    emit_object_end(out);
    return true;
}

static bool load_visible(Request *request, Competition *competition, Error *error) {
    return competition_load(&request->context, request->path_values[0], competition, error) &&
           require_instances(&request->context, competition, error);
}

static bool reply_archive(Request *request, Error *error) {
    if (exchange_moves_to(request->exchange, LANE_UPLOAD)) {
        return true;
    }
    Spool *zip = arena_spool(&request->context.arena, error);
    if (!zip || !export_instances(&request->context, request->path_values[0], zip, error)) {
        return false;
    }
    exchange_reply_spool(request->exchange, 200, "application/zip", zip);
    reply_name_file(request, "%s-instances.zip", request->path_values[0]);
    return true;
}

bool members_get(Request *request, Error *error) {
    static const char *const formats[] = {"json", "zip", NULL};
    int format = 0;
    if (!query_choice(request, "format", formats, &format, error)) {
        return false;
    }
    if (format != 0) {
        return reply_archive(request, error);
    }
    Competition competition;
    Roster roster;
    return load_visible(request, &competition, error) &&
           roster_load(&request->context, &competition, &roster, error) &&
           reply_roster(request, 200, &roster);
}

bool members_post(Request *request, Error *error) {
    InstanceUpload upload = {
        .file = exchange_body(request->exchange),
        .name = exchange_query(request->exchange, "name"),
        .parameters = query_parameters(request, error),
        .best_known = NAN,
    };
    Roster added;
    return upload.parameters && query_number(request, "best_known", &upload.best_known, error) &&
           enrol_upload(&request->context, request->path_values[0], &upload, &added, error) &&
           reply_roster(request, 201, &added);
}

bool members_patch(Request *request, Error *error) {
    const json_t *body = request_json(request, "bounds best_known", error);
    Roster roster;
    return body &&
           enrolment_annotate(&request->context, request->path_values[0], body, &roster, error) &&
           reply_roster(request, 200, &roster);
}

bool members_generate_post(Request *request, Error *error) {
    const json_t *body = request_json(request, "n_nodes count seed", error);
    Roster added;
    return body &&
           enrol_generated(&request->context, request->path_values[0], body, &added, error) &&
           reply_roster(request, 201, &added);
}

bool member_get(Request *request, Error *error) {
    Competition competition;
    Member member;
    return load_visible(request, &competition, error) &&
           member_load(&request->context, &competition, request->path_values[1], &member, error) &&
           reply_instance(request, member_instance(&request->context, &member, error),
                          json_pack("{ssss}", "id", member.id, "name", member.name), error);
}

bool member_delete(Request *request, Error *error) {
    request_reply(request, 204);
    return enrolment_remove(&request->context, request->path_values[0], request->path_values[1],
                            error);
}
