#include "sim/common/instance_file.h"

#include "base/fields.h"
#include "base/number.h"

#include <limits.h>

static const struct {
    const char *name;
    int least;
    int most;
    const char *meaning;
} parameter_rules[PARAMETER_COUNT] = {
    [PARAMETER_VEHICLES] = {"vehicles", 1, PLANE_MAX_AMOUNT, "the greatest number of routes"},
    [PARAMETER_MAX_DEPOTS] = {"max_depots", 1, PLANE_MAX_AMOUNT, "how many depots may be opened"},
    [PARAMETER_CAPACITY] = {"capacity", 0, PLANE_MAX_AMOUNT, "the greatest load of a route"},
    [PARAMETER_MAX_DURATION] = {"max_duration", 0, PLANE_MAX_AMOUNT, "a route's time limit"},
    [PARAMETER_SERVICE_COUNTS] = {"service_counts", 0, 1,
                                  "whether service times count towards a route's duration: 1 for "
                                  "Tarantilis's files, 0 for Archetti's"},
    [PARAMETER_DECIMALS] = {"decimals", 0, 4,
                            "where travel times are cut: 1 for Solomon's files, 2 for Cordeau's "
                            "and Gavalas's"},
};

bool file_refuse(const InstanceFile *file, const char *what, Error *error) {
    Slice found = slice_trim(file->rows.row);
    return fail(error, ERROR_INVALID, "expected %s, found '%.*s'", what, SHOWN(found));
}

bool file_line(InstanceFile *file, int least, int most, const char *what, Error *error) {
    if (!rows_next(&file->rows)) {
        return fail(error, ERROR_INVALID,
                    "expected %s, but the file ends: it is cut off (truncated)", what);
    }
    int width = rows_width(&file->rows);
    return (width >= least && width <= most) || file_refuse(file, what, error);
}

static Slice next_word(InstanceFile *file) {
    Slice word;
    return rows_cell(&file->rows, &word) ? word : slice_of("");
}

bool file_int(InstanceFile *file, const char *name, int least, int most, int *value, Error *error) {
    return rows_int(&file->rows, next_word(file), least, most, value, error) ||
           fail_at(error, "%s", name);
}

bool file_number(InstanceFile *file, const char *name, double least, double most, double *value,
                 Error *error) {
    return rows_number(&file->rows, next_word(file), least, most, value, error) ||
           fail_at(error, "%s", name);
}

bool file_point(InstanceFile *file, Point *point, Error *error) {
    return file_number(file, "x", -PLANE_MAX_COORDINATE, PLANE_MAX_COORDINATE, &point->x, error) &&
           file_number(file, "y", -PLANE_MAX_COORDINATE, PLANE_MAX_COORDINATE, &point->y, error);
}

bool file_id(InstanceFile *file, int id, Error *error) {
    int found = 0;
    return file_int(file, "id", 0, INT_MAX, &found, error) &&
           (found == id || fail(error, ERROR_INVALID, "expected the id %d, found %d", id, found));
}

bool file_skip(InstanceFile *file, int count, Error *error) {
    bool ok = true;
    for (double ignored = 0; ok && count > 0; count--) {
        ok = rows_number(&file->rows, next_word(file), -INFINITY, INFINITY, &ignored, error);
    }
    return ok;
}

static bool set_parameter(InstanceFile *file, InstanceParameter parameter, double value,
                          Error *error) {
    int least = parameter_rules[parameter].least;
    int most = parameter_rules[parameter].most;
    bool whole = parameter != PARAMETER_MAX_DURATION;
    if (!(value >= least && value <= most) || (whole && value != floor(value))) {
        return fail(error, ERROR_INVALID, "%s must be a %snumber from %d to %d",
                    parameter_rules[parameter].name, whole ? "whole " : "", least, most);
    }
    file->parameters[parameter] = value;
    return true;
}

bool file_parameter(InstanceFile *file, InstanceParameter parameter, Error *error) {
    double value = 0;
    return file_number(file, parameter_rules[parameter].name, -INFINITY, INFINITY, &value, error) &&
           set_parameter(file, parameter, value, error);
}

static bool read_parameter_line(const FileFormat *format, InstanceFile *file, Error *error) {
    Rows line = file->rows;
    Slice name = next_word(file);
    for (InstanceParameter i = 0; i < PARAMETER_COUNT; i++) {
        if (format->needs[i] && slice_equals_any_case(name, parameter_rules[i].name) &&
            rows_width(&file->rows) == 1) {
            return file_parameter(file, i, error);
        }
    }
    file->rows = line;
    return file_refuse(file, "the end of the file", error);
}

static bool read_lines(const FileFormat *format, InstanceFile *file, Error *error) {
    if (slice_trim(file->rows.lines.rest).size == 0) {
        return fail(error, ERROR_INVALID, "line 1: the file is empty");
    }
    bool ok = format->parse(file, error);
    while (ok && rows_next(&file->rows)) {
        ok = read_parameter_line(format, file, error);
    }
    return ok || fail_at(error, "line %d", file->rows.lines.number);
}

static double number_of(const json_t *json) {
    if (json_is_boolean(json)) {
        return json_is_true(json);
    }
    return json_is_number(json) ? json_number_value(json) : NAN;
}

static bool take_given(const FileFormat *format, InstanceFile *file, const json_t *given,
                       Error *error) {
    for (InstanceParameter i = 0; given && i < PARAMETER_COUNT; i++) {
        const json_t *json = field_find(given, parameter_rules[i].name);
        if (!json) {
            continue;
        }
        if (!set_parameter(file, i, number_of(json), error)) {
            return false;
        }
        bool one_vehicle = i == PARAMETER_VEHICLES && file->parameters[i] == 1;
        if (!format->needs[i] && !one_vehicle) {
            return fail(error, ERROR_INVALID, "%s does not apply to %s", parameter_rules[i].name,
                        format->problem->name);
        }
    }
    return true;
}

static bool require_parameters(const FileFormat *format, const InstanceFile *file, Error *error) {
    Buffer missing = {0};
    for (InstanceParameter i = 0; i < PARAMETER_COUNT; i++) {
        if (format->needs[i] && isnan(file->parameters[i])) {
            buffer_printf(&missing, "%s%s (%s)", missing.size ? " and " : "",
                          parameter_rules[i].name, parameter_rules[i].meaning);
        }
    }
    bool ok =
        buffer_check(&missing, error) &&
        (missing.size == 0 ||
         fail(error, ERROR_INVALID, "give what the file lacks as a parameter: %s", missing.data));
    buffer_free(&missing);
    return ok;
}

Instance *instance_file_read(const FileFormat *format, Slice bytes, const InstanceOptions *options,
                             Error *error) {
    if (options && options->matrix.size > 0) {
        error_set(error, ERROR_INVALID, "%s takes no separate distance matrix",
                  format->problem->name);
        return NULL;
    }
    Buffer text = {0};
    bool ok = text_decode(bytes, &text, error);
    InstanceFile file = {.rows = {.lines = {.rest = buffer_slice(&text)}, .separator = ' '}};
    for (InstanceParameter i = 0; i < PARAMETER_COUNT; i++) {
        file.parameters[i] = NAN;
    }
    ok = ok && read_lines(format, &file, error) &&
         take_given(format, &file, options ? options->parameters : NULL, error) &&
         require_parameters(format, &file, error);
    buffer_free(&text);
    if (!ok) {
        instance_release(file.instance);
        return NULL;
    }
    format->apply(file.instance, file.parameters);
    return file.instance;
}

void file_write_line(Buffer *out, const char *label, const double *numbers, size_t count) {
    buffer_append_text(out, label ? label : "");
    for (size_t i = 0; i < count; i++) {
        buffer_append_text(out, label || i > 0 ? " " : "");
        number_append(out, numbers[i]);
    }
    buffer_append_char(out, '\n');
}
