#include "sim/ctop/files.h"

#include "sim/common/instance_file.h"
#include "sim/solution_file.h"

#include <limits.h>

#define HEADER_LINE                                                                            \
    "a line of a ctop header (NAME, MAXVEHICLES, MAXCAPACITY, MAXDURATION, DEPOT, CUSTOMERS, " \
    "CUSTOMERDATA)"

enum {
    CUSTOMER_WORDS = 5,
};

typedef struct {
    Point depot;
    bool has_depot;
    int customers;
    bool ended;
} Header;

static bool read_header_line(InstanceFile *file, Header *header, Error *error) {
    Rows line = file->rows;
    Slice key;
    rows_cell(&file->rows, &key);
    int values = rows_width(&file->rows);
    if (slice_equals_any_case(key, "MAXVEHICLES") && values == 1) {
        return file_parameter(file, PARAMETER_VEHICLES, error);
    }
    if (slice_equals_any_case(key, "MAXCAPACITY") && values == 1) {
        return file_parameter(file, PARAMETER_CAPACITY, error);
    }
    if ((slice_equals_any_case(key, "MAXDURATION") || slice_equals_any_case(key, "MAXTIME")) &&
        values == 1) {
        return file_parameter(file, PARAMETER_MAX_DURATION, error);
    }
    if (slice_equals_any_case(key, "DEPOT") && values == 2) {
        header->has_depot = true;
        return file_point(file, &header->depot, error);
    }
    if (slice_equals_any_case(key, "CUSTOMERS") && values == 1) {
        return file_int(file, "CUSTOMERS", 1, PLANE_MAX_NODES - 1, &header->customers, error);
    }
    header->ended = slice_equals_any_case(key, "CUSTOMERDATA");
    file->rows = line;
    return header->ended || slice_equals_any_case(key, "NAME") ||
           file_refuse(file, HEADER_LINE, error);
}

static bool read_header(InstanceFile *file, Header *header, Error *error) {
    while (!header->ended) {
        if (!file_line(file, 1, INT_MAX, HEADER_LINE, error) ||
            !read_header_line(file, header, error)) {
            return false;
        }
    }
    return (header->has_depot && header->customers > 0) ||
           fail(error, ERROR_INVALID, "%s must come before CUSTOMERDATA",
                header->has_depot ? "CUSTOMERS" : "DEPOT");
}

static bool read_customer(InstanceFile *file, CtopNode *node, Error *error) {
    return file_line(file, CUSTOMER_WORDS, CUSTOMER_WORDS, "x y demand service profit", error) &&
           file_point(file, &node->point, error) &&
           file_int(file, "demand", 0, PLANE_MAX_AMOUNT, &node->demand, error) &&
           file_number(file, "service", 0, PLANE_MAX_AMOUNT, &node->service, error) &&
           file_number(file, "profit", 0, PLANE_MAX_AMOUNT, &node->profit, error);
}

static bool parse(InstanceFile *file, Error *error) {
    Header header = {0};
    Ctop *instance =
        read_header(file, &header, error) ? ctop_create(header.customers + 1, error) : NULL;
    if (!instance) {
        return false;
    }
    file->instance = &instance->base;
    instance->nodes[0].point = header.depot;
    for (int i = 1; i <= header.customers; i++) {
        if (!read_customer(file, &instance->nodes[i], error)) {
            return fail_at(error, "customer %d of %d", i, header.customers);
        }
    }
    return true;
}

static void apply(Instance *base, const double *parameters) {
    Ctop *instance = (Ctop *)base;
    instance->vehicles = (int)parameters[PARAMETER_VEHICLES];
    instance->capacity = (int)parameters[PARAMETER_CAPACITY];
    instance->max_duration = parameters[PARAMETER_MAX_DURATION];
    instance->service_counts = parameters[PARAMETER_SERVICE_COUNTS] != 0;
}

Instance *ctop_read(Slice file, const InstanceOptions *options, Error *error) {
    static const FileFormat format = {&ctop_problem,
                                      {[PARAMETER_VEHICLES] = true,
                                       [PARAMETER_CAPACITY] = true,
                                       [PARAMETER_MAX_DURATION] = true,
                                       [PARAMETER_SERVICE_COUNTS] = true},
                                      parse,
                                      apply};
    return instance_file_read(&format, file, options, error);
}

void ctop_write(const Instance *base, Buffer *out) {
    const Ctop *instance = ctop_of(base);
    buffer_append_text(out, "NAME ctop\n");
    FILE_WRITE(out, "MAXVEHICLES", instance->vehicles);
    FILE_WRITE(out, "MAXCAPACITY", instance->capacity);
    FILE_WRITE(out, "MAXDURATION", instance->max_duration);
    FILE_WRITE(out, "DEPOT", instance->nodes[0].point.x, instance->nodes[0].point.y);
    FILE_WRITE(out, "CUSTOMERS", base->n_nodes - 1);
    buffer_append_text(out, "CUSTOMERDATA\n");
    for (int i = 1; i < base->n_nodes; i++) {
        const CtopNode *node = &instance->nodes[i];
        FILE_WRITE(out, NULL, node->point.x, node->point.y, node->demand, node->service,
                   node->profit);
    }
    FILE_WRITE(out, "SERVICE_COUNTS", instance->service_counts);
}

// Whether the line at `index` is one number, and the profit of all the other lines.
static bool states_profit(const Ctop *instance, const Solution *lines, int index) {
    Route stated = solution_route(lines, index);
    if (stated.length != 1 || stated.nodes[0] == 0) {
        return false;
    }
    double profit = 0;
    for (int i = 0; i < solution_route_count(lines); i++) {
        Route route = solution_route(lines, i);
        if (i == index) {
            continue;
        }
        if (route.nodes[0] != 0) {
            return false; // where routes omit the depot, one number is a route
        }
        for (int k = 0; k < route.length; k++) {
            int node = route.nodes[k];
            profit += node > 0 && node < instance->base.n_nodes ? instance->nodes[node].profit : 0;
        }
    }
    return profit == stated.nodes[0];
}

bool ctop_read_solution(const Instance *instance, Slice file, Solution *solution, Error *error) {
    Solution lines = {0};
    bool ok = solution_read_routes(file, &lines, error);
    int count = ok ? solution_route_count(&lines) : 0;
    for (int i = 0; ok && i < count; i++) {
        if ((i > 0 && i < count - 1) || !states_profit(ctop_of(instance), &lines, i)) {
            ok = solution_add_route(solution, solution_route(&lines, i), error);
        }
    }
    solution_free(&lines);
    return ok;
}
