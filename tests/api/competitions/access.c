// Every route, as nobody, as another team, as the team concerned, and as the organiser.
#include "contest.h"

#include <ctype.h>

ContestSuite(access);

#define C "/v1/competitions/{id}"
#define S "/v1/submissions/{id}"
#define E "/v1/episodes/{id}"
#define SMALL "'instance': {'n_nodes': 5, 'seed': 1}"

typedef struct {
    const char *method;
    const char *pattern;
    const char *id;   // for {id}; a capitalised one stands for something that the set-up made
    const char *body; // or the query of a GET; @ stands for the attempt
    int statuses[4];  // in the order of this file's title
} Case;

// clang-format off
static const Case cases[] = {
    {"GET",    "/v1/health",             NULL,       NULL,                        {200, 200, 200, 200}},
    {"GET",    "/v1/limits",             NULL,       NULL,                        {200, 200, 200, 200}},
    {"GET",    "/v1/openapi.json",       NULL,       NULL,                        {200, 200, 200, 200}},
    {"GET",    "/metrics",               NULL,       NULL,                        {200, 200, 200, 200}},
    {"GET",    "/v1/generate",           NULL,       "?n_nodes=5",                {200, 200, 200, 200}},
    {"POST",   "/v1/describe_instance",  NULL,       "{" SMALL "}",               {200, 200, 200, 200}},
    {"POST",   "/v1/check_solution",     NULL,       "{" SMALL ", 'tour': [1,1]}", {200, 200, 200, 200}},
    {"POST",   "/v1/episodes",           NULL,       "{" SMALL "}",               {201, 201, 201, 201}},
    {"POST",   "/v1/episodes",           NULL,       "{'attempt': '@', 'instances': ['b']}", {401, 403, 201, 403}},
    {"GET",    E,                        "Batch",    NULL,                        {401, 403, 200, 200}},
    {"POST",   E "/step",                "Batch",    "{'nodes': [2]}",            {401, 403, 200, 403}},
    {"POST",   E "/reset",               "Batch",    "",                          {401, 403, 409, 409}},
    {"DELETE", E,                        "Batch",    NULL,                        {401, 403, 409, 409}},
    {"POST",   "/v1/instances",          NULL,       PLAIN_INSTANCE,              {401, 201, 201, 201}},
    {"GET",    "/v1/instances/{id}",     "Hidden",   NULL,                        {404, 404, 404, 200}},
    {"GET",    "/v1/me",                 NULL,       NULL,                        {200, 200, 200, 200}},
    {"POST",   "/v1/teams",              NULL,       "{'name': 'new'}",           {401, 403, 403, 201}},
    {"GET",    "/v1/teams",              NULL,       NULL,                        {401, 403, 403, 200}},
    {"PATCH",  "/v1/teams/{id}",         "1",        "{'name': 'renamed'}",       {401, 403, 403, 200}},
    {"GET",    "/v1/competitions",       NULL,       NULL,                        {200, 200, 200, 200}},
    {"POST",   "/v1/competitions",       NULL,       "{'id': 'n', 'problem': 'cop', 'mode': 'tour'}", {401, 403, 403, 201}},
    {"GET",    C,                        "soon",     NULL,                        {200, 200, 200, 200}},
    {"PATCH",  C,                        "c",        "{'title': 'x'}",            {401, 403, 403, 200}},
    {"DELETE", C,                        "n",        NULL,                        {401, 403, 403, 204}},
    {"GET",    C "/quota",               "c",        NULL,                        {401, 200, 200, 403}},
    {"GET",    C "/instances",           "c",        NULL,                        {200, 200, 200, 200}},
    {"GET",    C "/instances",           "soon",     NULL,                        {403, 403, 403, 200}},
    {"GET",    C "/instances/{name}",    "soon",     NULL,                        {403, 403, 403, 200}},
    {"POST",   C "/instances",           "soon",     "",                          {401, 403, 403, 400}},
    {"PATCH",  C "/instances",           "c",        "{'bounds': {'a': 1}}",      {401, 403, 403, 200}},
    {"POST",   C "/generate",            "soon",     "{'n_nodes': 5}",            {401, 403, 403, 201}},
    {"DELETE", C "/instances/{name}",    "soon",     NULL,                        {401, 403, 403, 204}},
    {"POST",   C "/submissions",         "c",        "1 1",                       {401, 201, 201, 403}},
    {"GET",    C "/submissions",         "c",        NULL,                        {200, 200, 200, 200}},
    {"GET",    S,                        "1",        NULL,                        {200, 200, 200, 200}},
    {"PATCH",  S,                        "1",        "{'disqualified': false}",   {401, 403, 403, 200}},
    {"GET",    S "/file",                "1",        NULL,                        {403, 403, 200, 200}},
    {"GET",    S "/instances/{name}",    "1",        NULL,                        {403, 403, 200, 200}},
    {"POST",   C "/attempts",            "live",     "",                          {401, 201, 201, 403}},
    {"GET",    C "/attempts",            "live",     NULL,                        {401, 200, 200, 200}},
    {"GET",    "/v1/attempts/{id}",      "Attempt",  NULL,                        {401, 403, 200, 200}},
    {"POST",   "/v1/attempts/{id}/finish", "Attempt", "",                         {401, 403, 201, 403}},
    {"GET",    C "/leaderboard",         "c",        NULL,                        {200, 200, 200, 200}},
    {"GET",    C "/history",             "c",        NULL,                        {200, 200, 200, 200}},
    {"GET",    "/v1/compare",            NULL,       "?a=1&b=2",                  {200, 200, 200, 200}},
    {"GET",    C "/export",              "c",        NULL,                        {403, 403, 403, 200}},
    {"GET",    "/v1/settings",           NULL,       NULL,                        {200, 200, 200, 200}},
    {"PATCH",  "/v1/settings",           NULL,       "{}",                        {401, 403, 403, 200}},
    {"POST",   "/v1/organiser/token",    NULL,       "",                          {401, 403, 403, 409}},
    {"POST",   C "/rescore",             "c",        "",                          {401, 403, 403, 200}},
    {"GET",    "/v1/audit",              NULL,       NULL,                        {401, 403, 403, 200}},
    {"GET",    "/v1/backup",             NULL,       NULL,                        {401, 403, 403, 200}},
    {"POST",   "/v1/teams/{id}/token",   "1",        "",                          {401, 403, 201, 201}},
};
// clang-format on

static const char *replace(const char *text, const char *from, const char *to) {
    const char *found = text && to ? strstr(text, from) : NULL;
    return found ? text_of("%.*s%s%s", (int)(found - text), text, to, found + strlen(from)) : text;
}

static const json_t *resolved(const json_t *document, const json_t *schema) {
    const char *reference = json_string_value(json_object_get(schema, "$ref"));
    const json_t *schemas = json_object_get(json_object_get(document, "components"), "schemas");
    return reference ? json_object_get(schemas, strrchr(reference, '/') + 1) : schema;
}

static const json_t *property_of(const json_t *document, const json_t *schema, const char *name) {
    schema = resolved(document, schema);
    const json_t *found = json_object_get(json_object_get(schema, "properties"), name);
    const json_t *parts =
        json_object_get(schema, json_object_get(schema, "allOf") ? "allOf" : "oneOf");
    for (size_t i = 0; !found && i < json_array_size(parts); i++) {
        found = property_of(document, json_array_get(parts, i), name);
    }
    return found;
}

// A schema that lists no properties takes any.
static void expect_described(const json_t *document, const json_t *schema, json_t *value,
                             const char *place) {
    schema = resolved(document, schema);
    if (json_is_array(value)) {
        expect_described(document, json_object_get(schema, "items"), json_array_get(value, 0),
                         place);
    }
    if (!json_object_get(schema, "properties") && !json_object_get(schema, "allOf") &&
        !json_object_get(schema, "oneOf")) {
        return;
    }
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (value, name, member) {
        const json_t *property = property_of(document, schema, name);
        cr_expect(property, "%s: \"%s\" is not in the OpenAPI document", place, name);
        expect_described(document, property, member, place);
    }
}

static const json_t *operation_of(const json_t *document, const Case *tried) {
    char method[8] = "";
    for (int i = 0; tried->method[i]; i++) {
        method[i] = (char)tolower(tried->method[i]);
    }
    return json_object_get(json_object_get(json_object_get(document, "paths"), tried->pattern),
                           method);
}

static void try_as_each(const Case *tried, const json_t *made, const json_t *document) {
    const char *const tokens[] = {NULL, bob, alice, ADMIN};
    const char *id = tried->id && isupper(*tried->id)
                         ? json_string_value(json_object_get(made, tried->id))
                         : tried->id;
    const char *path = replace(replace(tried->pattern, "{id}", id), "{name}", "a");
    const char *body =
        replace(tried->body, "@", json_string_value(json_object_get(made, "Attempt")));
    bool query = body && *body == '?';
    for (size_t i = 0; i < COUNT_OF(tokens); i++) {
        const Reply *reply =
            send_json(tried->method, tokens[i], query ? text_of("%s%s", path, body) : path,
                      query ? NULL : body);
        cr_expect_eq(reply->status, tried->statuses[i], "%s %s, caller %zu: %d %.200s",
                     tried->method, path, i, reply->status, reply->body.data);
        const Reply operation = {.json = (json_t *)operation_of(document, tried)};
        if (reply->status < 300) {
            cr_expect(reply_find(&operation, text_of("responses.%d", reply->status)), "%s", path);
            const char *schema =
                text_of("responses.%d.content.application/json.schema", reply->status);
            expect_described(document, reply_find(&operation, schema), reply->json, path);
        }
    }
}

static void expect_all_tried(const json_t *document) {
    const char *pattern = NULL;
    json_t *item = NULL;
    json_object_foreach (json_object_get(document, "paths"), pattern, item) {
        const char *method = NULL;
        json_t *operation = NULL;
        json_object_foreach (item, method, operation) {
            bool tried = strcmp(method, "parameters") == 0;
            for (size_t i = 0; i < COUNT_OF(cases); i++) {
                tried = tried || operation_of(document, &cases[i]) == operation;
            }
            cr_expect(tried, "%s %s is not in the table", method, pattern);
        }
    }
}

Test(access, every_route_lets_in_just_whom_it_should_and_replies_as_documented) {
    create("c", "'mode': 'tour'", "a");
    create("live", "'mode': 'live', 'samples': 1", "a b");
    create("soon", "'mode': 'tour', 'opens_at': '" FUTURE "'", "");
    const Reply *hidden =
        send_file(ADMIN, "soon/instances?name=a", slice_of(PLAIN_INSTANCE "6,1,1,0,9,1,1000\n"));
    submit_ok(alice, "c", "1 2 1");
    const char *attempt = start_attempt(alice, "live");
    json_t *made =
        json_pack("{ssssss}", "Attempt", attempt, "Batch", open_live(alice, attempt, "'a'"),
                  "Hidden", reply_string(hidden, "instances.0.id"));
    const json_t *document = get_ok(NULL, "/v1/openapi.json")->json;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        try_as_each(&cases[i], made, document);
    }
    json_decref(made);
    expect_all_tried(document);
    const Reply *own = get_ok(bob, "live/attempts");
    cr_assert_eq(reply_length(own, "attempts"), 1);
    cr_assert_str_eq(reply_string(own, "attempts.0.team"), "bob");
}
