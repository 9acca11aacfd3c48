// COP behind the problem interface, and its checker.
#include "base/emit.h"
#include "sim/common/checker.h"
#include "sim/common/routes.h"
#include "sim/cop/files.h"
#include "sim/cop/stochastic.h"
#include "sim/solution_file.h"

enum {
    SAMPLE_COST = 100, // of a normal draw, in legs
};

static void describe_clusters(const Cop *instance, Buffer *out) {
    emit_array(out, "clusters");
    for (int cluster = 0; cluster < instance->n_clusters; cluster++) {
        emit_object(out, NULL);
        emit_int(out, "cluster", cluster + 1);
        emit_number(out, "prize", instance->clusters[cluster].profit);
        emit_array(out, "nodes");
        for (int i = 0; i < instance->clusters[cluster].size; i++) {
            emit_int(out, NULL, cop_members(instance, cluster)[i] + 1);
        }
        emit_array_end(out);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static void describe(const Instance *base, Buffer *out) {
    const Cop *instance = cop_of(base);
    size_t n = (size_t)base->n_nodes;
    emit_number(out, "time_limit", instance->time_limit);
    emit_string(out, "edge_weight_type", cop_metric_names[instance->metric]);
    emit_array(out, "nodes");
    for (int i = 0; i < base->n_nodes; i++) {
        point_emit_node(out, i + 1, instance->matrix ? (Point){NAN, NAN} : instance->points[i]);
        emit_object_end(out);
    }
    emit_array_end(out);
    describe_clusters(instance, out);
    if (instance->matrix) {
        emit_array(out, "distances");
        for (size_t from = 0; from < n; from++) {
            emit_int_array(out, NULL, instance->matrix + from * n, n);
        }
        emit_array_end(out);
    }
}

static bool read_solution(const Instance *instance, Slice file, Solution *solution, Error *error) {
    (void)instance;
    return solution_read_tour(file, solution, error);
}

// A tour starts at the depot, so its first number tells how it counts.
static bool validate(const Instance *instance, const Solution *solution, Error *error) {
    if (!routes_require_one(instance, solution, error)) {
        return false;
    }
    Route tour = solution_route(solution, 0);
    int depot = tour.length > 0 ? tour.nodes[0] : -1;
    if (depot != 1 && !(depot == 0 && cop_of(instance)->from_zero)) {
        return fail(error, ERROR_INVALID, "position 1: a tour must start at the depot, node 1%s",
                    depot == 0 ? "; this one looks 0-based" : "");
    }
    return route_validate(tour, (Numbering){depot, depot + instance->n_nodes - 1, depot, depot},
                          error);
}

static double cost(const Instance *base, const Solution *solution, const Sampling *sampling) {
    return routes_cost(base, solution, sampling) + (double)base->bytes / sizeof(int) +
           SAMPLE_COST * (double)sampling->samples;
}

static CopTourTime walk(const Cop *instance, Route tour, bool *visited) {
    CopTourTime time = {0};
    int at = 0;
    for (int i = 0; i < tour.length; i++) {
        int next = tour.nodes[i] - tour.nodes[0];
        cop_add_leg(&time, cop_distance(instance, at, next));
        visited[next] = true;
        at = next;
    }
    cop_add_leg(&time, cop_distance(instance, at, 0));
    return time;
}

// Writes the numbers of the clusters that are wholly visited, and returns how many.
static int find_served(const Cop *instance, const bool *visited, int *served) {
    int count = 0;
    for (int cluster = 0; cluster < instance->n_clusters; cluster++) {
        const int *members = cop_members(instance, cluster);
        int left = instance->clusters[cluster].size;
        while (left > 0 && visited[members[left - 1]]) {
            left--;
        }
        if (left == 0) {
            served[count++] = cluster + 1;
        }
    }
    return count;
}

static void report_chances(const Cop *instance, CopTourTime time, const Sampling *sampling,
                           Buffer *report) {
    emit_number(report, "feasible_probability", cop_chance_on_time(time, instance->time_limit));
    if (sampling->samples > 0) {
        CopSimulation simulation = cop_simulate(time, instance->time_limit, sampling);
        emit_number(report, "feasible_rate", simulation.on_time_rate);
        emit_number(report, "mean_time", simulation.mean);
        emit_number(report, "min_time", simulation.least);
        emit_number(report, "max_time", simulation.most);
    }
}

static bool evaluate(const Instance *base, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error) {
    if (report && sampling->samples > 0 && sampling->rng != RNG_PCG) {
        return fail(error, ERROR_INVALID, "rng: the travel times of cop are drawn by pcg alone");
    }
    const Cop *instance = cop_of(base);
    bool visited[PLANE_MAX_NODES] = {false};
    CopTourTime time = walk(instance, solution_route(solution, 0), visited);
    int served[COP_MAX_CLUSTERS];
    int served_count = find_served(instance, visited, served);
    double profit = 0;
    for (int i = 0; i < served_count; i++) {
        profit += instance->clusters[served[i] - 1].profit;
    }
    Checker checker = checker_start(evaluation, report);
    if (time.mean > instance->time_limit) {
        checker_add(&checker, (Breach){"time_limit", 1, NO_NODE, time.mean - instance->time_limit},
                    "the length of %.15g exceeds TMAX, %.15g", time.mean, instance->time_limit);
    }
    bool ok = checker_finish(&checker, profit, error);
    if (report) {
        emit_number(report, "tour_time", time.mean);
        emit_int_array(report, "clusters", served, (size_t)served_count);
        report_chances(instance, time, sampling, report);
    }
    return ok;
}

const Problem cop_problem = {
    .name = "cop",
    .file_extension = "cop",
    .read = cop_read,
    .generate = cop_generate,
    .destroy = cop_destroy,
    .write = cop_write,
    .describe = describe,
    .read_solution = read_solution,
    .validate = validate,
    .cost = cost,
    .evaluate = evaluate,
};
