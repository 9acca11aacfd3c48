#include "sim/solution.h"

#include "base/emit.h"
#include "base/fields.h"

#include <limits.h>

static int node_count(const Solution *solution) {
    return (int)(solution->nodes.size / sizeof(int));
}

int solution_route_count(const Solution *solution) {
    return (int)(solution->ends.size / sizeof(int));
}

Route solution_route(const Solution *solution, int index) {
    const int *ends = (const int *)solution->ends.data;
    int start = index > 0 ? ends[index - 1] : 0;
    return (Route){(const int *)solution->nodes.data + start, ends[index] - start};
}

static bool check_room(const Solution *solution, size_t more, Error *error) {
    return (node_count(solution) + more <= SOLUTION_MAX_NODES &&
            solution_route_count(solution) < SOLUTION_MAX_NODES) ||
           fail(error, ERROR_TOO_LARGE, "a solution may list at most %d nodes", SOLUTION_MAX_NODES);
}

bool solution_collect_route(Solution *solution, Route route, Error *error) {
    buffer_append(&solution->nodes, route.nodes, (size_t)route.length * sizeof(int));
    int end = node_count(solution);
    buffer_append(&solution->ends, &end, sizeof end);
    return buffer_check(&solution->nodes, error) && buffer_check(&solution->ends, error);
}

bool solution_add_route(Solution *solution, Route route, Error *error) {
    return check_room(solution, (size_t)route.length, error) &&
           solution_collect_route(solution, route, error);
}

static bool add_json_route(Solution *solution, const json_t *json, Error *error) {
    if (!json_is_array(json)) {
        return fail(error, ERROR_MALFORMED, "expected an array of nodes, found %s",
                    value_type_name(json));
    }
    if (!check_room(solution, json_array_size(json), error)) {
        return false;
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        int64_t number = 0;
        if (!value_int(json_array_get(json, i), INT_MIN, INT_MAX, &number, error)) {
            return fail_at(error, "position %zu", i + 1);
        }
        int node = (int)number;
        buffer_append(&solution->nodes, &node, sizeof node);
    }
    return solution_add_route(solution, (Route){0}, error);
}

bool solution_from_json(Solution *solution, const json_t *json, Error *error) {
    solution_clear(solution);
    if (!json_is_array(json_array_get(json, 0))) {
        return add_json_route(solution, json, error);
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!add_json_route(solution, json_array_get(json, i), error)) {
            return fail_at(error, "route %zu", i + 1);
        }
    }
    return true;
}

void solution_emit(const Solution *solution, Buffer *out, const char *key) {
    int count = solution_route_count(solution);
    if (count != 1) {
        emit_array(out, key);
    }
    for (int i = 0; i < count; i++) {
        Route route = solution_route(solution, i);
        emit_int_array(out, count == 1 ? key : NULL, route.nodes, (size_t)route.length);
    }
    if (count != 1) {
        emit_array_end(out);
    }
}

void solution_clear(Solution *solution) {
    buffer_clear(&solution->nodes);
    buffer_clear(&solution->ends);
}

void solution_free(Solution *solution) {
    buffer_free(&solution->nodes);
    buffer_free(&solution->ends);
}
