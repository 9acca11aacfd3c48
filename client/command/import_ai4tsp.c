// `tourney import ai4tsp`: an official Track 2 archive becomes a `replay` and a `live` competition.
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/request.h"

#define SOURCE "Zhang et al. (2023), Table 2"

typedef struct {
    const char *team;
    double score;
    double by_size[4]; // Table 3, whose means are those of the test phase; or zeros
} Published;

typedef struct {
    const char *name;
    int seed;
    Published results[6]; // ends with {0}
} Phase;

static const int sizes[] = {20, 50, 100, 200};

static const Phase phases[] = {
    {"test",
     19120623,
     {{"RISEup", 10.77341, {5.41, 8.22, 11.62, 17.87}},
      {"Ratel", 10.58859, {5.32, 8.08, 11.39, 17.57}},
      {"ML for TSP", 10.39341, {0}},
      {"ALNS", 4.94231, {4.75, 4.88, 4.79, 5.36}}}},
    {"validation",
     12345,
     {{"Ratel", 10.69104, {0}},
      {"ML for TSP", 9.82955, {0}},
      {"RISEup", 9.16567, {0}},
      {"VK", -6.69772, {0}},
      {"UniBw", -13.14861, {0}}}},
};

static json_t *describe_result(const Published *result) {
    bool sized = result->by_size[0] != 0;
    json_t *row = json_pack("{sssfss}", "name", result->team, "score", result->score, "source",
                            sized ? SOURCE " and Table 3" : SOURCE);
    if (sized) {
        json_t *by_size = json_array();
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            json_array_append_new(
                by_size, json_pack("{sisf}", "n_nodes", sizes[i], "score", result->by_size[i]));
        }
        json_object_set_new(row, "by_size", by_size);
    }
    return row;
}

static json_t *describe_rules(const Phase *phase, bool live) {
    json_t *references = json_array();
    for (const Published *result = phase->results; result->team; result++) {
        json_array_append_new(references, describe_result(result));
    }
    json_t *rules = json_pack("{ss++ss++ssssssso}", "id", "ai4tsp-track2-", phase->name,
                              live ? "-live" : "", "title", "AI4TSP Track 2, ", phase->name,
                              live ? " (live)" : "", "event", "AI4TSP 2021", "problem", "opswtw",
                              "mode", live ? "live" : "replay", "references", references);
    if (!live) {
        json_object_set_new(rules, "seed", json_integer(phase->seed));
    }
    return rules;
}

static json_t *send_about(Client *client, const char *route, const json_t *competition,
                          const Spool *upload, Error *error) {
    json_t *values = json_pack("{sO}", "id", json_object_get(competition, "id"));
    json_t *reply = request_send_route(client, route, values, upload, error);
    json_decref(values);
    return reply;
}

// The competition joins `created` as soon as it exists.
static bool import_one(const Invocation *invocation, const Phase *phase, bool live,
                       const Spool *archive, json_t *created, Error *error) {
    Client *client = invocation->client;
    json_t *rules = describe_rules(phase, live);
    json_t *competition = request_send_route(client, "POST /v1/competitions", rules, NULL, error);
    json_decref(rules);
    if (json_array_append_new(created, competition) != 0) {
        return false;
    }
    json_t *added =
        send_about(client, "POST /v1/competitions/{id}/instances", competition, archive, error);
    json_object_set_new(
        competition, "instance_count",
        json_integer((json_int_t)json_array_size(json_object_get(added, "instances"))));
    json_decref(added);
    return added || fail_at(error, "%s", given_text(invocation, "archive"));
}

// Leaves nothing half made, so that the command can be run again.
static void undo(Client *client, const json_t *created) {
    Error ignored; // the first failure is the one to report
    for (size_t i = 0; i < json_array_size(created); i++) {
        json_decref(send_about(client, "DELETE /v1/competitions/{id}", json_array_get(created, i),
                               NULL, &ignored));
    }
}

bool run_import_ai4tsp(Invocation *invocation, Error *error) {
    const Phase *phase = &phases[strcmp(given_text(invocation, "phase"), phases[0].name) != 0];
    json_t *created = json_array();
    Spool archive;
    bool ok = spool_open_file(&archive, input_path(given_text(invocation, "archive")), error) &&
              import_one(invocation, phase, false, &archive, created, error) &&
              import_one(invocation, phase, true, &archive, created, error);
    if (!ok) {
        undo(invocation->client, created);
    }
    ok = ok && output_packed(invocation, json_pack("{sO}", "competitions", created), error);
    spool_free(&archive);
    json_decref(created);
    return ok;
}
