#include "sim/optw/files.h"

#include "sim/common/instance_file.h"

#include <limits.h>

enum {
    SOLOMON_HEADER_WORDS = 4,
    SOLOMON_NODE_WORDS = 9, // with an empty list of visit combinations
    WEEK = 7,
    GAVALAS_DEPOT_WORDS = 7,
    GAVALAS_CUSTOMER_WORDS = 7 + 2 * WEEK,
};

static bool read_time(InstanceFile *file, const char *name, OptwTime *time, Error *error) {
    double units = 0;
    if (!file_number(file, name, 0, PLANE_MAX_AMOUNT, &units, error)) {
        return false;
    }
    *time = llround(units * OPTW_TICKS_PER_UNIT);
    return optw_units(*time) == units ||
           fail(error, ERROR_INVALID, "%s: %.15g has more than 4 decimals", name, units);
}

// The words with which every node's line begins.
static bool read_place(InstanceFile *file, int id, OptwNode *node, Error *error) {
    return file_id(file, id, error) && file_point(file, &node->point, error) &&
           read_time(file, "duration", &node->duration, error) &&
           file_number(file, "score", 0, PLANE_MAX_AMOUNT, &node->score, error) &&
           (id > 0 || (node->duration == 0 && node->score == 0) ||
            fail(error, ERROR_INVALID, "the depot's duration and score must be 0"));
}

static bool read_window(InstanceFile *file, OptwNode *node, Error *error) {
    return read_time(file, "open", &node->opens, error) &&
           read_time(file, "close", &node->closes, error) &&
           (node->opens <= node->closes ||
            fail(error, ERROR_INVALID, "the window closes at %.15g, before it opens at %.15g",
                 optw_units(node->closes), optw_units(node->opens)));
}

static bool read_solomon_node(InstanceFile *file, int id, OptwNode *node, Error *error) {
    int listed = 0;
    if (!file_line(file, SOLOMON_NODE_WORDS, INT_MAX,
                   "a node (id x y duration score _ count list... open close)", error) ||
        !read_place(file, id, node, error) || !file_skip(file, 1, error) ||
        !file_int(file, "the list's length", 0, PLANE_MAX_NODES, &listed, error)) {
        return false;
    }
    if (rows_width(&file->rows) != listed + 2) {
        return fail(error, ERROR_INVALID,
                    "expected a list of %d numbers and a window, found %d numbers", listed,
                    rows_width(&file->rows));
    }
    return file_skip(file, listed, error) && read_window(file, node, error);
}

static bool read_gavalas_node(InstanceFile *file, int id, int day, OptwNode *node, Error *error) {
    int words = id == 0 ? GAVALAS_DEPOT_WORDS : GAVALAS_CUSTOMER_WORDS;
    const char *what = id == 0 ? "the depot (0 x y 0 0 open close)"
                               : "a customer (id x y duration score _, seven windows, _)";
    return file_line(file, words, words, what, error) && read_place(file, id, node, error) &&
           file_skip(file, id == 0 ? 0 : 1 + 2 * day, error) && read_window(file, node, error);
}

static Optw *create_for_count(InstanceFile *file, Error *error) {
    int customers = 0;
    if (!file_int(file, "the number of customers", 1, PLANE_MAX_NODES - 1, &customers, error)) {
        return NULL;
    }
    Optw *instance = optw_create(customers + 1, error);
    file->instance = instance ? &instance->base : NULL;
    return instance;
}

static bool parse_solomon(InstanceFile *file, Error *error) {
    Optw *instance = file_skip(file, 2, error) ? create_for_count(file, error) : NULL;
    bool ok = instance && file_line(file, 1, 2, "the second line of Solomon's header", error);
    for (int id = 0; ok && id < instance->base.n_nodes; id++) {
        ok = read_solomon_node(file, id, &instance->nodes[id], error);
    }
    return ok;
}

static bool parse_gavalas(InstanceFile *file, Error *error) {
    int days = 0;
    int day = 0;
    if (!file_skip(file, 1, error) || !file_int(file, "days", 1, INT_MAX, &days, error) ||
        !file_int(file, "day", 0, WEEK - 1, &day, error)) {
        return false;
    }
    if (days != 1) {
        return fail(error, ERROR_INVALID, "the trip lasts %d days, but optw has one route", days);
    }
    Optw *instance = create_for_count(file, error);
    bool ok = instance != NULL;
    for (int id = 0; ok && id < instance->base.n_nodes; id++) {
        ok = read_gavalas_node(file, id, day, &instance->nodes[id], error);
    }
    return ok;
}

// Where Solomon's header has a second line, Gavalas's has the depot.
static bool parse(InstanceFile *file, Error *error) {
    const char *what = "the numbers that head an optw file (Solomon, Cordeau or Gavalas)";
    if (!file_line(file, SOLOMON_HEADER_WORDS, INT_MAX, what, error)) {
        return false;
    }
    InstanceFile ahead = *file;
    if (!file_skip(&ahead, SOLOMON_HEADER_WORDS, error)) {
        return file_refuse(file, what, error);
    }
    bool gavalas = rows_width(&ahead.rows) > 0 ||
                   (rows_next(&ahead.rows) && rows_width(&ahead.rows) == GAVALAS_DEPOT_WORDS);
    return gavalas ? parse_gavalas(file, error) : parse_solomon(file, error);
}

static void apply(Instance *instance, const double *parameters) {
    ((Optw *)instance)->decimals = (int)parameters[PARAMETER_DECIMALS];
}

Instance *optw_read(Slice file, const InstanceOptions *options, Error *error) {
    static const FileFormat format = {&optw_problem, {[PARAMETER_DECIMALS] = true}, parse, apply};
    return instance_file_read(&format, file, options, error);
}

void optw_write(const Instance *instance, Buffer *out) {
    const Optw *optw = optw_of(instance);
    FILE_WRITE(out, NULL, 4, 1, instance->n_nodes - 1, 1);
    FILE_WRITE(out, NULL, 0, 0);
    for (int id = 0; id < instance->n_nodes; id++) {
        const OptwNode *node = &optw->nodes[id];
        FILE_WRITE(out, NULL, id, node->point.x, node->point.y, optw_units(node->duration),
                   node->score, 0, 0, optw_units(node->opens), optw_units(node->closes));
    }
    FILE_WRITE(out, "DECIMALS", optw->decimals);
}
