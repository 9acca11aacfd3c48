#include "sim/common/routes.h"

enum {
    SOLUTION_COST = 4000, // of reporting on a solution, in legs
    NODE_COST = 100,
};

Route route_visits(Route route, int depot) {
    if (route.length > 0 && route.nodes[0] == depot) {
        route.nodes++;
        route.length--;
    }
    route.length -= route.length > 0 && route.nodes[route.length - 1] == depot;
    return route;
}

static bool is_depot(Numbering numbering, int node) {
    return node >= numbering.first_depot && node <= numbering.last_depot;
}

static bool check_depot(Route route, int position, Numbering numbering, Error *error) {
    int start = route.nodes[0];
    int node = route.nodes[position];
    if (position > 0 && position < route.length - 1) {
        return fail(error, ERROR_INVALID, "node %d is a depot, and may only start or end a route",
                    node);
    }
    return node == start || !is_depot(numbering, start) ||
           fail(error, ERROR_INVALID, "the route starts at depot %d, but ends at depot %d", start,
                node);
}

static bool check_node(Route route, int position, Numbering numbering, bool *listed, Error *error) {
    int node = route.nodes[position];
    if (node < numbering.first || node > numbering.last) {
        return fail(error, ERROR_INVALID, "unknown node %d (nodes are %d to %d)", node,
                    numbering.first, numbering.last);
    }
    if (is_depot(numbering, node)) {
        return check_depot(route, position, numbering, error);
    }
    if (listed[node]) {
        return fail(error, ERROR_INVALID, "node %d is repeated (it is listed twice)", node);
    }
    listed[node] = true;
    return true;
}

bool route_validate(Route route, Numbering numbering, Error *error) {
    bool listed[PLANE_MAX_NODES + 1];
    memset(listed, 0, (size_t)numbering.last + 1);
    for (int i = 0; i < route.length; i++) {
        if (!check_node(route, i, numbering, listed, error)) {
            return fail_at(error, "position %d", i + 1);
        }
    }
    return true;
}

bool routes_validate(const Solution *solution, Numbering numbering, Error *error) {
    for (int i = 0; i < solution_route_count(solution); i++) {
        if (!route_validate(solution_route(solution, i), numbering, error)) {
            return fail_at(error, "route %d", i + 1);
        }
    }
    return true;
}

bool routes_require_one(const Instance *instance, const Solution *solution, Error *error) {
    int count = solution_route_count(solution);
    return count == 1 || fail(error, ERROR_INVALID, "a solution of %s is one tour, not %d routes",
                              instance->problem->name, count);
}

double routes_cost(const Instance *instance, const Solution *solution, const Sampling *sampling) {
    (void)sampling;
    size_t listed = solution->nodes.size / sizeof(int);
    return SOLUTION_COST + NODE_COST * ((double)listed + instance->n_nodes);
}
