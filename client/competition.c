#include "client/competition.h"

#include "base/emit.h"
#include "base/fields.h"

#include <limits.h>

void path_append_competition(Buffer *path, const char *id, const char *rest) {
    buffer_append_text(path, "/v1/competitions/");
    path_append_segment(path, id);
    buffer_append_text(path, rest);
}

static json_t *send_and_free_path(Client *client, ClientRequest request, Buffer *path,
                                  Error *error) {
    request.path = path->data;
    json_t *reply = buffer_check(path, error) ? client_send_json(client, &request, error) : NULL;
    buffer_free(path);
    return reply;
}

static json_t *get(const RemoteCompetition *competition, const char *rest, Error *error) {
    Buffer path = {0};
    path_append_competition(&path, competition->id, rest);
    return send_and_free_path(competition->client, (ClientRequest){"GET", .retry = RETRY_FREELY},
                              &path, error);
}

static bool read_rules(RemoteCompetition *competition, Error *error) {
    const json_t *rules = competition->rules;
    const char *problem = "";
    int mode = MODE_TOUR;
    int64_t samples = 0;
    int64_t seed = 0;
    if (!field_string(rules, "problem", &problem, error) ||
        !field_choice(rules, "mode", mode_names, &mode, error) ||
        (mode != MODE_TOUR && !field_int(rules, "samples", 1, INT_MAX, &samples, error)) ||
        (mode == MODE_REPLAY && !field_int(rules, "seed", 0, UINT32_MAX, &seed, error))) {
        return fail_at(error, "the rules of %s", competition->id);
    }
    competition->mode = (Mode)mode;
    competition->samples = (int)samples;
    competition->seed = (uint32_t)seed;
    competition->problem = problem_find(problem, error);
    return competition->problem != NULL;
}

bool remote_competition_fetch(RemoteCompetition *competition, Client *client, const char *id,
                              Error *error) {
    *competition = (RemoteCompetition){.client = client, .id = id};
    competition->rules = get(competition, "", error);
    if (!competition->rules || !read_rules(competition, error)) {
        return false;
    }
    competition->instances = get(competition, "/instances", error);
    return competition->instances != NULL;
}

void remote_competition_free(RemoteCompetition *competition) {
    json_decref(competition->rules);
    json_decref(competition->instances);
    *competition = (RemoteCompetition){0};
}

size_t remote_instance_count(const RemoteCompetition *competition) {
    return json_array_size(json_object_get(competition->instances, "instances"));
}

const char *remote_instance_name(const RemoteCompetition *competition, size_t index) {
    const json_t *row = json_array_get(json_object_get(competition->instances, "instances"), index);
    const char *name = json_string_value(json_object_get(row, "name"));
    return name ? name : "";
}

Instance *remote_instance_fetch(const RemoteCompetition *competition, const char *name,
                                Error *error) {
    Buffer path = {0};
    path_append_competition(&path, competition->id, "/instances/");
    path_append_segment(&path, name);
    path_append_query(&path, "format", "file");
    Buffer file = {0};
    ClientRequest request = {"GET", path.data, .retry = RETRY_FREELY};
    Instance *instance =
        buffer_check(&path, error) && client_send(competition->client, &request, &file, error)
            ? competition->problem->read(buffer_slice(&file), &(InstanceOptions){0}, error)
            : NULL;
    buffer_free(&path);
    buffer_free(&file);
    return instance;
}

static bool is_used_up(const json_t *quota, const char *name) {
    const json_t *left = json_object_get(quota, name);
    return json_is_integer(left) && json_integer_value(left) <= 0;
}

static bool check_quota(const json_t *quota, const char *id, Error *error) {
    if (is_used_up(quota, "total_left")) {
        return fail(error, ERROR_CONFLICT, "your quota in %s is used up", id);
    }
    const char *resets_at = "tomorrow";
    return field_string(quota, "resets_at", &resets_at, error) &&
           (!is_used_up(quota, "daily_left") ||
            fail(error, ERROR_BUSY, "your daily quota in %s is used up until %s", id, resets_at));
}

bool remote_entry_allowed(const RemoteCompetition *competition, Error *error) {
    const char *state = json_string_value(json_object_get(competition->rules, "state"));
    if (state && strcmp(state, "open") != 0) {
        return fail(error, ERROR_CONFLICT, "%s is %s", competition->id, state);
    }
    json_t *quota = get(competition, "/quota", error);
    bool ok = quota && check_quota(quota, competition->id, error);
    json_decref(quota);
    return ok;
}

json_t *client_submit(Client *client, const char *competition, const Spool *file,
                      const char *instance, bool dry_run, Error *error) {
    Buffer path = {0};
    path_append_competition(&path, competition, "/submissions");
    path_append_query(&path, "instance", instance);
    path_append_query(&path, "dry_run", dry_run ? "true" : NULL);
    ClientRequest request = {"POST", .upload = file, .retry = RETRY_WITH_KEY};
    return send_and_free_path(client, request, &path, error);
}

json_t *client_start_attempt(Client *client, const char *competition, Error *error) {
    Buffer path = {0};
    path_append_competition(&path, competition, "/attempts");
    return send_and_free_path(client, (ClientRequest){"POST", .retry = RETRY_WITH_KEY}, &path,
                              error);
}

json_t *client_finish_attempt(Client *client, const char *attempt, Error *error) {
    Buffer path = {0};
    buffer_append_text(&path, "/v1/attempts/");
    path_append_segment(&path, attempt);
    buffer_append_text(&path, "/finish");
    return send_and_free_path(client, (ClientRequest){"POST", .retry = RETRY_FREELY}, &path, error);
}

json_t *client_annotate_instances(Client *client, const char *competition, const json_t *bounds,
                                  const json_t *best_known, Error *error) {
    Buffer body = {0};
    emit_object(&body, NULL);
    if (bounds) {
        emit_tree(&body, "bounds", bounds);
    }
    if (best_known) {
        emit_tree(&body, "best_known", best_known);
    }
    emit_object_end(&body);
    Buffer path = {.failed = body.failed};
    path_append_competition(&path, competition, "/instances");
    ClientRequest request = {"PATCH", .body = buffer_slice(&body), .retry = RETRY_FREELY};
    json_t *reply = send_and_free_path(client, request, &path, error);
    buffer_free(&body);
    return reply;
}
