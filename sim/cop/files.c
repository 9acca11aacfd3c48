#include "sim/cop/files.h"

#include "base/fields.h"
#include "base/number.h"
#include "sim/cop/sections.h"

#include <ctype.h>
#include <stdio.h>

#define FROM_ZERO_KEY "TOURS_FROM_ZERO"

// What the lines so far have said.
typedef struct {
    InstanceFile *file;
    Cop *instance; // from DIMENSION on
    int metric;    // -1 until given
    Slice weight_format;
    int sets;
    int groups; // CLUSTERS of a .cops file, until their section is read
    int from_zero;
    bool cops;
    bool has_points;
} CopFile;

static bool read_type(CopFile *cop, Slice value, Error *error) {
    Slice type = slice_of("");
    words_next(&value, &type);
    cop->cops = slice_equals_any_case(type, "COPS");
    return cop->cops || slice_equals_any_case(type, "COP") || slice_equals_any_case(type, "TSP") ||
           fail(error, ERROR_INVALID, "TYPE must be COP or COPS, not '%.*s'", SHOWN(type));
}

static bool read_dimension(CopFile *cop, Error *error) {
    int n_nodes = 0;
    if (cop->instance) {
        return fail(error, ERROR_INVALID, "DIMENSION is given twice");
    }
    if (!file_int(cop->file, "DIMENSION", PLANE_MIN_NODES, PLANE_MAX_NODES, &n_nodes, error)) {
        return false;
    }
    cop->instance = cop_create(n_nodes, error);
    cop->file->instance = cop->instance ? &cop->instance->base : NULL;
    return cop->instance != NULL;
}

static bool read_metric(CopFile *cop, Slice value, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "%.*s", SHOWN(value));
    return choice_find(name, cop_metric_names, &cop->metric, error) ||
           fail_at(error, "EDGE_WEIGHT_TYPE");
}

// The value is the rest of the current line.
static bool read_setting(CopFile *cop, const char *key, Error *error) {
    InstanceFile *file = cop->file;
    Slice value = file->rows.row;
    int depot = 0;
    if (strcmp(key, "TYPE") == 0) {
        return read_type(cop, value, error);
    }
    if (strcmp(key, "DIMENSION") == 0) {
        return read_dimension(cop, error);
    }
    if (strcmp(key, "TMAX") == 0) {
        return file_parameter(file, PARAMETER_MAX_DURATION, error) || fail_at(error, "TMAX");
    }
    if (fields_list_has("SETS SUBGROUPS", key)) {
        return file_int(file, key, 1, COP_MAX_CLUSTERS, &cop->sets, error);
    }
    if (strcmp(key, "CLUSTERS") == 0) {
        return file_int(file, key, 1, COP_MAX_CLUSTERS, &cop->groups, error);
    }
    if (fields_list_has("START_CLUSTER END_CLUSTER", key)) {
        return file_int(file, key, 0, 0, &depot, error);
    }
    if (strcmp(key, FROM_ZERO_KEY) == 0) {
        return file_int(file, key, 0, 1, &cop->from_zero, error);
    }
    if (strcmp(key, "EDGE_WEIGHT_TYPE") == 0) {
        return read_metric(cop, value, error);
    }
    if (strcmp(key, "EDGE_WEIGHT_FORMAT") == 0) {
        cop->weight_format = value;
        return true;
    }
    return fields_list_has("NAME COMMENT DISPLAY_DATA_TYPE NODE_COORD_TYPE EOF", key) ||
           fail(error, ERROR_INVALID, "a cop file has no key %s", key);
}

static bool read_section(CopFile *cop, const char *key, Error *error) {
    InstanceFile *file = cop->file;
    Cop *instance = cop->instance;
    if (!instance) {
        return fail(error, ERROR_INVALID, "DIMENSION must come before %s", key);
    }
    instance->from_zero = cop->cops;
    int n_nodes = instance->base.n_nodes;
    if (strcmp(key, "NODE_COORD_SECTION") == 0 && !cop->has_points) {
        cop->has_points = true;
        return cop_read_points(file, n_nodes, !cop->cops, instance->points, error);
    }
    if (strcmp(key, "DISPLAY_DATA_SECTION") == 0) {
        return cop_read_points(file, n_nodes, !cop->cops, NULL, error);
    }
    if (strcmp(key, "EDGE_WEIGHT_SECTION") == 0 && !instance->matrix) {
        return cop_read_weights(file, instance, cop->weight_format, error);
    }
    if (strcmp(key, cop->cops ? "GTSP_SUBGROUP_SECTION" : "CONSTRAINING_SET_SECTION") == 0 &&
        instance->n_clusters == 0) {
        return cop->sets > 0 ? cop_read_clusters(file, instance, cop->sets, error)
                             : fail(error, ERROR_INVALID, "%s must come before %s",
                                    cop->cops ? "SUBGROUPS" : "SETS", key);
    }
    if (strcmp(key, "GTSP_CLUSTER_SECTION") == 0 && cop->cops) {
        cop->groups = 0;
        return cop_read_groups(file, cop->sets, error);
    }
    return fail(error, ERROR_INVALID, "%s is unknown, repeated, or not for this TYPE", key);
}

static bool read_keyed_line(CopFile *cop, Error *error) {
    Slice value = cop->file->rows.row;
    Slice word = slice_trim(slice_cut(&value, ':'));
    char key[32] = "";
    for (size_t i = 0; i < word.size; i++) {
        if (i + 1 == sizeof key || !(isalpha((unsigned char)word.data[i]) || word.data[i] == '_')) {
            return file_refuse(cop->file, "KEY : value or a section of a cop file", error);
        }
        key[i] = (char)toupper((unsigned char)word.data[i]);
    }
    cop->file->rows.row = slice_trim(value);
    return slice_ends_with(slice_of(key), "_SECTION") ? read_section(cop, key, error)
                                                      : read_setting(cop, key, error);
}

static bool refuse_missing(const char *part, Error *error) {
    return fail(error, ERROR_INVALID, "the file ends without %s: is it cut off (truncated)?", part);
}

static bool finish_graph(CopFile *cop, Error *error) {
    Cop *instance = cop->instance;
    if (!instance || cop->metric < 0) {
        return refuse_missing(instance ? "EDGE_WEIGHT_TYPE" : "DIMENSION", error);
    }
    instance->metric = (CopMetric)cop->metric;
    instance->from_zero = cop->cops || cop->from_zero;
    if (instance->metric == COP_EXPLICIT) {
        memset(instance->points, 0, (size_t)instance->base.n_nodes * sizeof(Point));
        return instance->matrix || refuse_missing("EDGE_WEIGHT_SECTION", error);
    }
    if (instance->matrix) {
        return fail(error, ERROR_INVALID, "EDGE_WEIGHT_SECTION needs the type EXPLICIT");
    }
    return cop->has_points || refuse_missing("NODE_COORD_SECTION", error);
}

static bool parse_graph(InstanceFile *file, Error *error) {
    CopFile cop = {.file = file, .metric = -1, .weight_format = slice_of("")};
    while (rows_next(&file->rows)) {
        if (!read_keyed_line(&cop, error)) {
            return false;
        }
    }
    return finish_graph(&cop, error) &&
           (cop.groups == 0 || refuse_missing("GTSP_CLUSTER_SECTION", error));
}

static bool parse(InstanceFile *file, Error *error) {
    return parse_graph(file, error) &&
           (cop_of(file->instance)->n_clusters > 0 ||
            fail(error, ERROR_INVALID,
                 "the file ends without clusters (CONSTRAINING_SET_SECTION): it is cut off, or a "
                 "plain TSPLIB file"));
}

static void apply(Instance *instance, const double *parameters) {
    ((Cop *)instance)->time_limit = parameters[PARAMETER_MAX_DURATION];
}

Instance *cop_read(Slice file, const InstanceOptions *options, Error *error) {
    static const FileFormat format = {
        &cop_problem, {[PARAMETER_MAX_DURATION] = true}, parse, apply};
    return instance_file_read(&format, file, options, error);
}

Instance *cop_from_tsplib(Slice file, CopRecipe recipe, Error *error) {
    static const FileFormat format = {&cop_problem, {false}, parse_graph, apply};
    Cop *instance = (Cop *)instance_file_read(&format, file, NULL, error);
    if (!instance) {
        return NULL;
    }
    instance->metric = instance->metric == COP_EUC_2D ? COP_CEIL_2D : instance->metric;
    instance->time_limit = recipe.time_limit;
    bool ok = instance->n_clusters == 0
                  ? cop_add_blocks(instance, recipe.clusters, recipe.profit_rule, error)
                  : fail(error, ERROR_INVALID, "expected a TSPLIB file, but it has clusters");
    if (!ok) {
        instance_release(&instance->base);
        return NULL;
    }
    return &instance->base;
}

static void write_graph(const Cop *instance, Buffer *out) {
    int n = instance->base.n_nodes;
    if (instance->metric != COP_EXPLICIT) {
        buffer_append_text(out, "NODE_COORD_SECTION\n");
        for (int i = 0; i < n; i++) {
            FILE_WRITE(out, NULL, i + 1, instance->points[i].x, instance->points[i].y);
        }
        return;
    }
    buffer_append_text(out, "EDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n");
    for (int from = 0; from < n; from++) {
        for (int to = from + 1; to < n; to++) {
            number_append(out, cop_distance(instance, from, to));
            buffer_append_char(out, to + 1 < n ? ' ' : '\n');
        }
    }
}

void cop_write(const Instance *base, Buffer *out) {
    const Cop *instance = cop_of(base);
    buffer_printf(out, "TYPE : COP\nDIMENSION : %d\n", base->n_nodes);
    FILE_WRITE(out, "TMAX :", instance->time_limit);
    buffer_printf(out, "SETS : %d\n", instance->n_clusters);
    buffer_append_text(out, instance->from_zero ? FROM_ZERO_KEY " : 1\n" : "");
    buffer_printf(out, "EDGE_WEIGHT_TYPE : %s\n", cop_metric_names[instance->metric]);
    write_graph(instance, out);
    buffer_append_text(out, "CONSTRAINING_SET_SECTION : set_id set_prize id-vertex-list\n");
    for (int cluster = 0; cluster < instance->n_clusters; cluster++) {
        buffer_printf(out, "%d ", cluster + 1);
        number_append(out, instance->clusters[cluster].profit);
        for (int i = 0; i < instance->clusters[cluster].size; i++) {
            buffer_append_char(out, ' ');
            number_append(out, cop_members(instance, cluster)[i] + 1);
        }
        buffer_append_char(out, '\n');
    }
}
