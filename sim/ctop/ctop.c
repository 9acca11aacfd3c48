// CTOP behind the problem interface, and its checker.
#include "base/emit.h"
#include "sim/common/checker.h"
#include "sim/common/routes.h"
#include "sim/ctop/files.h"

static void describe(const Instance *base, Buffer *out) {
    const Ctop *instance = ctop_of(base);
    emit_int(out, "vehicles", instance->vehicles);
    emit_int(out, "capacity", instance->capacity);
    emit_number(out, "max_duration", instance->max_duration);
    emit_bool(out, "service_counts", instance->service_counts);
    emit_array(out, "nodes");
    for (int i = 0; i < base->n_nodes; i++) {
        const CtopNode *node = &instance->nodes[i];
        point_emit_node(out, i, node->point);
        emit_int(out, "demand", node->demand);
        emit_number(out, "service", node->service);
        emit_number(out, "prize", node->profit);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static bool validate(const Instance *instance, const Solution *solution, Error *error) {
    return routes_validate(solution, (Numbering){.last = instance->n_nodes - 1}, error);
}

typedef struct {
    int64_t load;
    double duration;
} RouteTotals;

static RouteTotals add_up(const Ctop *instance, Route visits) {
    RouteTotals totals = {0};
    int at = 0;
    for (int i = 0; i < visits.length; i++) {
        int node = visits.nodes[i];
        totals.load += instance->nodes[node].demand;
        totals.duration += ctop_distance(instance, at, node) + ctop_service(instance, node);
        at = node;
    }
    totals.duration += ctop_distance(instance, at, 0);
    return totals;
}

static void check_limits(const Ctop *instance, Route visits, int route, Checker *checker) {
    RouteTotals totals = add_up(instance, visits);
    checker_limit_load(checker, route, totals.load, instance->capacity);
    double excess = totals.duration - instance->max_duration;
    if (excess > CTOP_DURATION_TOLERANCE) {
        checker_add(checker, (Breach){"duration", route, NO_NODE, excess},
                    "the duration of %.12g exceeds max_duration, %.12g", totals.duration,
                    instance->max_duration);
    }
}

static void report_routes(const Ctop *instance, const Solution *solution, Buffer *report) {
    emit_array(report, "routes");
    for (int i = 0; i < solution_route_count(solution); i++) {
        RouteTotals totals = add_up(instance, route_visits(solution_route(solution, i), 0));
        emit_object(report, NULL);
        emit_int(report, "load", totals.load);
        emit_number(report, "duration", totals.duration);
        emit_object_end(report);
    }
    emit_array_end(report);
}

static bool evaluate(const Instance *base, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error) {
    (void)sampling;
    const Ctop *instance = ctop_of(base);
    Checker checker = checker_start(evaluation, report);
    int served_by[PLANE_MAX_NODES] = {NO_ROUTE};
    int vehicles = 0;
    double profit = 0;
    for (int route = 1; route <= solution_route_count(solution); route++) {
        Route visits = route_visits(solution_route(solution, route - 1), 0);
        for (int i = 0; i < visits.length; i++) {
            if (checker_serve(&checker, served_by, route, visits.nodes[i])) {
                profit += instance->nodes[visits.nodes[i]].profit;
            }
        }
        check_limits(instance, visits, route, &checker);
        vehicles += visits.length > 0;
    }
    checker_limit_fleet(&checker, vehicles, instance->vehicles);
    bool ok = checker_finish(&checker, profit, error);
    if (report) {
        report_routes(instance, solution, report);
    }
    return ok;
}

const Problem ctop_problem = {
    .name = "ctop",
    .file_extension = "txt",
    .read = ctop_read,
    .generate = ctop_generate,
    .destroy = plane_instance_destroy,
    .write = ctop_write,
    .describe = describe,
    .read_solution = ctop_read_solution,
    .validate = validate,
    .cost = routes_cost,
    .evaluate = evaluate,
};
