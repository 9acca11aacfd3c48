#include "sim/llrp/files.h"

#include "sim/common/instance_file.h"

enum {
    MOST_DEPOT_WORDS = 4, // one of Barreto's files has two numbers after the coordinates
};

static bool read_count(InstanceFile *file, const char *what, int *count, Error *error) {
    if (!file_line(file, 1, 1, what, error)) {
        return false;
    }
    InstanceFile ahead = *file;
    return file_skip(&ahead, 1, error) ? file_int(file, what, 1, PLANE_MAX_NODES, count, error)
                                       : file_refuse(file, what, error);
}

static bool read_points(InstanceFile *file, LlrpNode *nodes, int count, int most_words,
                        const char *what, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok =
            file_line(file, 2, most_words, what, error) && file_point(file, &nodes[i].point, error);
    }
    return ok;
}

static bool skip_lines(InstanceFile *file, int count, const char *what, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = file_line(file, 1, 1, what, error) && file_skip(file, 1, error);
    }
    return ok;
}

static bool read_demands(InstanceFile *file, Llrp *instance, Error *error) {
    bool ok = true;
    for (int i = 0; ok && i < instance->n_customers; i++) {
        ok = file_line(file, 1, 1, "a demand", error) &&
             file_int(file, "demand", 0, PLANE_MAX_AMOUNT, &instance->nodes[i].demand, error);
    }
    return ok;
}

static bool parse(InstanceFile *file, Error *error) {
    int customers = 0;
    int depots = 0;
    if (!read_count(file, "the number of customers of an llrp file", &customers, error) ||
        !read_count(file, "the number of depots", &depots, error)) {
        return false;
    }
    Llrp *instance = llrp_create(customers, depots, error);
    if (!instance) {
        return false;
    }
    file->instance = &instance->base;
    return read_points(file, instance->nodes + customers, depots, MOST_DEPOT_WORDS,
                       "a depot's x and y", error) &&
           read_points(file, instance->nodes, customers, 2, "a customer's x and y", error) &&
           file_line(file, 1, 1, "the vehicle capacity", error) &&
           file_parameter(file, PARAMETER_CAPACITY, error) &&
           skip_lines(file, depots, "a depot's capacity", error) &&
           read_demands(file, instance, error) &&
           skip_lines(file, depots, "a depot's opening cost", error) &&
           skip_lines(file, 1, "the cost of a route", error) &&
           skip_lines(file, 1, "the flag for real costs", error);
}

static void apply(Instance *base, const double *parameters) {
    Llrp *instance = (Llrp *)base;
    instance->capacity = (int)parameters[PARAMETER_CAPACITY];
    instance->vehicles = (int)parameters[PARAMETER_VEHICLES];
    instance->max_depots = (int)parameters[PARAMETER_MAX_DEPOTS];
}

Instance *llrp_read(Slice file, const InstanceOptions *options, Error *error) {
    static const FileFormat format = {
        &llrp_problem,
        {[PARAMETER_VEHICLES] = true, [PARAMETER_MAX_DEPOTS] = true, [PARAMETER_CAPACITY] = true},
        parse,
        apply};
    return instance_file_read(&format, file, options, error);
}

static void write_points(Buffer *out, const LlrpNode *nodes, int count) {
    for (int i = 0; i < count; i++) {
        FILE_WRITE(out, NULL, nodes[i].point.x, nodes[i].point.y);
    }
    buffer_append_char(out, '\n');
}

static void write_repeated(Buffer *out, double value, int count) {
    for (int i = 0; i < count; i++) {
        FILE_WRITE(out, NULL, value);
    }
    buffer_append_char(out, '\n');
}

void llrp_write(const Instance *base, Buffer *out) {
    const Llrp *instance = llrp_of(base);
    buffer_printf(out, "%d\n%d\n\n", instance->n_customers, instance->n_depots);
    write_points(out, instance->nodes + instance->n_customers, instance->n_depots);
    write_points(out, instance->nodes, instance->n_customers);
    write_repeated(out, instance->capacity, 1);
    write_repeated(out, (double)instance->capacity * instance->vehicles, instance->n_depots);
    for (int i = 0; i < instance->n_customers; i++) {
        FILE_WRITE(out, NULL, instance->nodes[i].demand);
    }
    buffer_append_char(out, '\n');
    write_repeated(out, 0, instance->n_depots);
    buffer_append_text(out, "0\n\n1\n\n");
    FILE_WRITE(out, "VEHICLES", instance->vehicles);
    FILE_WRITE(out, "MAX_DEPOTS", instance->max_depots);
}
