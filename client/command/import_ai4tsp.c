// `tourney import ai4tsp`: an official Track 2 archive becomes a `replay` and a `live` competition.
#include "client/command/actions.h"
#include "client/command/importing.h"
#include "client/command/output.h"
#include "client/command/request.h"

#define PAPER "\"The first AI4TSP competition\" (Artificial Intelligence, 2023)"

typedef struct {
    const char *team;
    double score;
    double by_size[4]; // Table 3, whose means are those of the test phase; or zeros
} Published;

typedef struct {
    const char *name;
    int seed;
    const char *first_instance; // its id, which is a digest of its content
    Published results[6];       // ends with {0}
} Phase;

static const int sizes[] = {20, 50, 100, 200};

static const Phase phases[] = {
    {"test",
     19120623,
     "a8045c3fe54883859847c1f246610046",
     {{"RISEup", 10.77341, {5.41, 8.22, 11.62, 17.87}},
      {"Ratel", 10.58859, {5.32, 8.08, 11.39, 17.57}},
      {"ML for TSP", 10.39341, {0}},
      {"ALNS", 4.94231, {4.75, 4.88, 4.79, 5.36}}}},
    {"validation",
     12345,
     "1317ac0afab1a93e7443a0480912c271",
     {{"Ratel", 10.69104, {0}},
      {"ML for TSP", 9.82955, {0}},
      {"RISEup", 9.16567, {0}},
      {"VK", -6.69772, {0}},
      {"UniBw", -13.14861, {0}}}},
};

static json_t *describe_result(const Published *result) {
    bool sized = result->by_size[0] != 0;
    json_t *row = json_pack("{sssfss}", "name", result->team, "score", result->score, "source",
                            sized ? "Tables 2 and 3 of " PAPER : "Table 2 of " PAPER);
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

// The two archives look alike, and the wrong one would give scores that mean nothing.
static bool check_phase(Client *client, const json_t *competition, const Phase *other,
                        Error *error) {
    json_t *values = json_pack("{sO}", "id", json_object_get(competition, "id"));
    json_t *listed =
        request_send_route(client, "GET /v1/competitions/{id}/instances", values, NULL, error);
    const json_t *first = json_array_get(json_object_get(listed, "instances"), 0);
    const char *id = json_string_value(json_object_get(first, "id"));
    bool ok =
        listed && (!id || strcmp(id, other->first_instance) != 0 ||
                   fail(error, ERROR_INVALID, "this is the archive of --phase %s", other->name));
    json_decref(values);
    json_decref(listed);
    return ok;
}

bool run_import_ai4tsp(Invocation *invocation, Error *error) {
    int chosen = strcmp(given_text(invocation, "phase"), phases[0].name) != 0;
    const Phase *phase = &phases[chosen];
    const char *path = input_path(given_text(invocation, "archive"));
    Client *client = invocation->client;
    Spool archive;
    if (!spool_open_file(&archive, path, error)) {
        return false;
    }
    json_t *created = json_array();
    bool ok = (import_competition(client, describe_rules(phase, false), &archive, created, error) &&
               check_phase(client, json_array_get(created, 0), &phases[!chosen], error) &&
               import_competition(client, describe_rules(phase, true), &archive, created, error)) ||
              fail_at(error, "importing %s", path);
    spool_free(&archive);
    return import_finish(invocation, created, ok, error);
}
