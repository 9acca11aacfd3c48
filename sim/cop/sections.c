#include "sim/cop/sections.h"

#include <limits.h>

bool cop_read_points(InstanceFile *file, int count, int first_id, Point *points, Error *error) {
    for (int i = 0; i < count; i++) {
        Point skipped;
        if (!file_line(file, 3, 3, "id x y", error) || !file_id(file, first_id + i, error) ||
            !file_point(file, points ? &points[i] : &skipped, error)) {
            return fail_at(error, "vertex %d", first_id + i);
        }
    }
    return true;
}

// The part of each row that a format lists. By symmetry, a format by columns is one by rows.
typedef struct {
    const char *name;
    bool lower;
    bool diagonal;
    bool upper;
} WeightFormat;

static const WeightFormat weight_formats[] = {
    {"FULL_MATRIX", true, true, true},     {"UPPER_ROW", false, false, true},
    {"LOWER_COL", false, false, true},     {"LOWER_ROW", true, false, false},
    {"UPPER_COL", true, false, false},     {"UPPER_DIAG_ROW", false, true, true},
    {"LOWER_DIAG_COL", false, true, true}, {"LOWER_DIAG_ROW", true, true, false},
    {"UPPER_DIAG_COL", true, true, false},
};

// Line ends mean nothing in this section.
static bool read_weight(InstanceFile *file, int *weight, Error *error) {
    file->rows.row = slice_trim(file->rows.row);
    return (file->rows.row.size > 0 || file_line(file, 1, INT_MAX, "more edge weights", error)) &&
           file_int(file, "edge weight", 0, COP_MAX_DISTANCE, weight, error);
}

static bool read_weight_row(InstanceFile *file, Cop *instance, const WeightFormat *format, int from,
                            Error *error) {
    int n = instance->base.n_nodes;
    int end = format->upper ? n : from + format->diagonal;
    for (int to = format->lower ? 0 : from + !format->diagonal; to < end; to++) {
        int weight = 0;
        if (!read_weight(file, &weight, error)) {
            return false;
        }
        int *back = &instance->matrix[(size_t)to * n + from];
        if (to < from && format->upper && weight != *back) {
            return fail(error, ERROR_INVALID,
                        "the matrix is not symmetric: %d from vertex %d to %d, but %d back", weight,
                        from + 1, to + 1, *back);
        }
        instance->matrix[(size_t)from * n + to] = *back = to == from ? 0 : weight;
    }
    return true;
}

bool cop_read_weights(InstanceFile *file, Cop *instance, Slice format, Error *error) {
    const WeightFormat *found = weight_formats;
    while (!slice_equals_any_case(format, found->name)) {
        if (++found == weight_formats + COUNT_OF(weight_formats)) {
            return fail(error, ERROR_INVALID,
                        "EDGE_WEIGHT_FORMAT must name a layout such as FULL_MATRIX or UPPER_ROW, "
                        "not '%.*s'",
                        SHOWN(format));
        }
    }
    size_t n = (size_t)instance->base.n_nodes;
    instance->matrix = allocate(n * n, sizeof(int), error);
    instance->base.bytes += n * n * sizeof(int);
    file->rows.row.size = 0;
    bool ok = instance->matrix != NULL;
    for (int from = 0; ok && from < instance->base.n_nodes; from++) {
        ok = read_weight_row(file, instance, found, from, error);
    }
    return ok && (rows_width(&file->rows) == 0 ||
                  file_refuse(file, "the end of the edge weights", error));
}

static bool read_cluster(InstanceFile *file, Cop *instance, int id, Error *error) {
    int first = !instance->from_zero;
    double profit = 0;
    if (!file_line(file, 3, INT_MAX, "id, profit and vertices", error) ||
        !file_id(file, id, error) ||
        !file_number(file, "profit", 0, PLANE_MAX_AMOUNT, &profit, error)) {
        return false;
    }
    bool has[PLANE_MAX_NODES] = {false};
    int size = rows_width(&file->rows);
    for (int i = 0; i < size; i++) {
        int vertex = 0;
        if (!file_int(file, "vertex", first, first + instance->base.n_nodes - 1, &vertex, error)) {
            return false;
        }
        has[vertex - first] = true;
    }
    if (id == 0) {
        return (size == 1 && has[0] && profit == 0) ||
               fail(error, ERROR_INVALID, "it must be the depot alone, with no profit: 0 0 0");
    }
    return cop_add_cluster(instance, profit, has, error);
}

bool cop_read_clusters(InstanceFile *file, Cop *instance, int count, Error *error) {
    int first_id = !instance->from_zero;
    for (int id = first_id; id < first_id + count; id++) {
        if (!read_cluster(file, instance, id, error)) {
            return fail_at(error, "cluster %d", id);
        }
    }
    return true;
}

bool cop_read_groups(InstanceFile *file, int count, Error *error) {
    bool ok = true;
    for (int id = 0; ok && id < count; id++) {
        ok = file_line(file, 2, 2,
                       "a cluster's id and its one subgroup (cop has no choice of subgroups)",
                       error) &&
             file_id(file, id, error) && file_id(file, id, error);
    }
    return ok;
}
