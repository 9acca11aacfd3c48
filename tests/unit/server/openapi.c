// The OpenAPI document and the route table say the same.
#include "base/text.h"
#include "server/api/routes.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>
#include <ctype.h>

static json_t *document;

static void fetch(void) {
    TestServer server;
    server_start(&server, NULL);
    document = expect_status(http_get(&server, NULL, "/v1/openapi.json"), 200)->json;
    server_stop(&server);
}

TestSuite(openapi, .init = fetch);

static bool is_api(const ApiRoute *route) {
    return strncmp(route->pattern, "/v1/", 4) == 0 || strcmp(route->pattern, "/metrics") == 0;
}

// What a "$ref" leads to, or the value itself if it is none.
static const json_t *follow(const json_t *json) {
    const char *reference = json_string_value(json_object_get(json, "$ref"));
    if (!reference) {
        return json;
    }
    json = document;
    for (Slice rest = slice_of(reference + 2); rest.size;) {
        Slice name = slice_cut(&rest, '/');
        json = json_object_getn(json, name.data, name.size);
    }
    cr_assert(json, "%s leads nowhere", reference);
    return json;
}

static void expect_same_query(const ApiRoute *route, const json_t *operation) {
    const char *taken = route->query ? route->query : "";
    const json_t *parameters = json_object_get(operation, "parameters");
    int unmatched = 0;
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const json_t *parameter = follow(json_array_get(parameters, i));
        const char *name = json_string_value(json_object_get(parameter, "name"));
        if (strcmp(json_string_value(json_object_get(parameter, "in")), "query") == 0) {
            cr_expect(fields_list_has(taken, name), "%s takes no %s", route->pattern, name);
            unmatched++;
        }
    }
    for (Slice rest = slice_of(taken), word; words_next(&rest, &word);) {
        unmatched--;
    }
    cr_expect_eq(unmatched, 0, "%s %s takes: %s", route->method, route->pattern, taken);
}

Test(openapi, each_route_is_there_with_its_access_and_parameters) {
    static const char *const access_names[] = {[ACCESS_ANYONE] = "anyone",
                                               [ACCESS_TOKEN] = "token",
                                               [ACCESS_TEAM] = "team",
                                               [ACCESS_ORGANISER] = "organiser"};
    for (const ApiRoute *route = api_routes; route < api_routes + api_route_count; route++) {
        char method[8] = "";
        for (int i = 0; route->method[i]; i++) {
            method[i] = (char)tolower(route->method[i]);
        }
        const json_t *operation = json_object_get(
            json_object_get(json_object_get(document, "paths"), route->pattern), method);
        cr_assert_eq(operation != NULL, is_api(route), "%s %s", route->method, route->pattern);
        if (operation) {
            cr_expect_str_eq(json_string_value(json_object_get(operation, "x-access")),
                             access_names[route->access]);
            expect_same_query(route, operation);
        }
    }
}

Test(openapi, there_is_no_operation_without_a_route) {
    size_t operations = 0;
    const char *path = NULL;
    json_t *item = NULL;
    json_object_foreach (json_object_get(document, "paths"), path, item) {
        operations += json_object_size(item) - (json_object_get(item, "parameters") != NULL);
    }
    size_t routes = 0;
    for (size_t i = 0; i < api_route_count; i++) {
        routes += is_api(&api_routes[i]);
    }
    cr_assert_eq(operations, routes);
}

static int count_references(json_t *json) {
    int count = follow(json) != json;
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (json, name, member) {
        count += count_references(member);
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        count += count_references(json_array_get(json, i));
    }
    return count;
}

Test(openapi, every_reference_leads_somewhere) {
    cr_assert_str_eq(json_string_value(json_object_get(document, "openapi")), "3.1.0");
    cr_assert_gt(count_references(document), 100);
}
