// LLRP behind the problem interface, and its checker.
#include "base/emit.h"
#include "sim/common/checker.h"
#include "sim/common/routes.h"
#include "sim/llrp/files.h"
#include "sim/solution_file.h"

static void describe(const Instance *base, Buffer *out) {
    const Llrp *instance = llrp_of(base);
    emit_int(out, "vehicles", instance->vehicles);
    emit_int(out, "max_depots", instance->max_depots);
    emit_int(out, "capacity", instance->capacity);
    emit_array(out, "nodes");
    for (int i = 0; i < base->n_nodes; i++) {
        point_emit_node(out, i + 1, instance->nodes[i].point);
        emit_int(out, "demand", instance->nodes[i].demand);
        emit_bool(out, "depot", i >= instance->n_customers);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static bool read_solution(const Instance *instance, Slice file, Solution *solution, Error *error) {
    (void)instance;
    return solution_read_routes(file, solution, error);
}

static bool validate(const Instance *instance, const Solution *solution, Error *error) {
    Numbering numbering = {.first = 1,
                           .last = instance->n_nodes,
                           .first_depot = llrp_of(instance)->n_customers + 1,
                           .last_depot = instance->n_nodes};
    for (int i = 0; i < solution_route_count(solution); i++) {
        Route route = solution_route(solution, i);
        if (route.length > 0 && route.nodes[0] < numbering.first_depot) {
            return fail(error, ERROR_INVALID,
                        "route %d: position 1: a route must start at a depot, %d to %d, not at "
                        "node %d",
                        i + 1, numbering.first_depot, numbering.last_depot, route.nodes[0]);
        }
    }
    return routes_validate(solution, numbering, error);
}

typedef struct {
    int depot; // its number, or 0 for a route without customers
    Route visits;
    int64_t load;
    double latency; // the sum of the arrival times
} RouteTotals;

static RouteTotals add_up(const Llrp *instance, Route route) {
    RouteTotals totals = {0};
    if (route.length > 0) {
        totals.visits = route_visits(route, route.nodes[0]);
        totals.depot = totals.visits.length > 0 ? route.nodes[0] : 0;
    }
    double clock = 0;
    for (int i = 0; i < totals.visits.length; i++) {
        int index = totals.visits.nodes[i] - 1;
        clock += llrp_distance(instance, route.nodes[i] - 1, index);
        totals.latency += clock;
        totals.load += instance->nodes[index].demand;
    }
    return totals;
}

// `served_by` marks the open depots too.
static void check_coverage(const Llrp *instance, const int *served_by, Checker *checker) {
    int depots = 0;
    for (int node = 1; node <= instance->base.n_nodes; node++) {
        if (node > instance->n_customers) {
            depots += served_by[node] != NO_ROUTE;
        } else if (served_by[node] == NO_ROUTE) {
            checker_add(checker, (Breach){"missing", NO_ROUTE, node, 1},
                        "node %d is missing: every customer must be on a route", node);
        }
    }
    if (depots > instance->max_depots) {
        checker_add(checker, (Breach){"depots", NO_ROUTE, NO_NODE, depots - instance->max_depots},
                    "%d depots are open, but max_depots is %d", depots, instance->max_depots);
    }
}

static void report_routes(const Llrp *instance, const Solution *solution, Buffer *report) {
    emit_array(report, "routes");
    for (int i = 0; i < solution_route_count(solution); i++) {
        RouteTotals totals = add_up(instance, solution_route(solution, i));
        emit_object(report, NULL);
        emit_int(report, "load", totals.load);
        emit_number(report, "latency", totals.latency);
        emit_object_end(report);
    }
    emit_array_end(report);
}

static bool evaluate(const Instance *base, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error) {
    (void)sampling;
    const Llrp *instance = llrp_of(base);
    Checker checker = checker_start(evaluation, report);
    int served_by[PLANE_MAX_NODES + 1] = {NO_ROUTE};
    int vehicles = 0;
    double latency = 0;
    for (int route = 1; route <= solution_route_count(solution); route++) {
        RouteTotals totals = add_up(instance, solution_route(solution, route - 1));
        for (int i = 0; i < totals.visits.length; i++) {
            checker_serve(&checker, served_by, route, totals.visits.nodes[i]);
        }
        checker_limit_load(&checker, route, totals.load, instance->capacity);
        served_by[totals.depot] = route;
        vehicles += totals.visits.length > 0;
        latency += totals.latency;
    }
    checker_limit_fleet(&checker, vehicles, instance->vehicles);
    check_coverage(instance, served_by, &checker);
    bool ok = checker_finish(&checker, latency, error);
    if (report) {
        report_routes(instance, solution, report);
    }
    return ok;
}

const Problem llrp_problem = {
    .name = "llrp",
    .file_extension = "dat",
    .minimised = true,
    .read = llrp_read,
    .generate = llrp_generate,
    .destroy = plane_instance_destroy,
    .write = llrp_write,
    .describe = describe,
    .read_solution = read_solution,
    .validate = validate,
    .cost = routes_cost,
    .evaluate = evaluate,
};
