#include "solvers/learning/record.h"

#include "base/fields.h"

#include <inttypes.h>
#include <math.h>

static bool out_of_memory(Error *error) {
    return fail(error, ERROR_UNAVAILABLE, "out of memory for the training record");
}

json_t *record_open(const char *text, Error *error) {
    json_t *record = fields_parse(slice_of(text ? text : "{\"runs\": [], \"curve\": []}"), error);
    if (record && !(json_is_array(json_object_get(record, "runs")) &&
                    json_is_array(json_object_get(record, "curve")))) {
        error_set(error, ERROR_INVALID, "the training record lacks its runs or its curve");
        json_decref(record);
        return NULL;
    }
    return record;
}

static json_t *value_of(const Parameter *parameter, const void *settings) {
    const void *field = (const char *)settings + parameter->offset;
    switch (parameter->kind) {
    case PARAMETER_INT:
        return json_integer(*(const int *)field);
    case PARAMETER_REAL:
        return json_real(*(const double *)field);
    case PARAMETER_BOOL:
        return json_boolean(*(const bool *)field);
    case PARAMETER_CHOICE:
        return json_string(parameter->choices[*(const int *)field]);
    default: {
        // Weights are passed around, and their maker's folders are nobody else's business.
        const char *text = *(const char *const *)field;
        const char *slash = strrchr(text, '/');
        json_t *name = json_string(slash ? slash + 1 : text);
        return name ? name : json_null();
    }
    }
}

bool record_add_run(json_t *record, uint64_t seed, const Parameter *parameters,
                    const void *settings, Error *error) {
    json_t *values = json_object();
    bool ok = true;
    for (const Parameter *parameter = parameters; ok && parameter->name; parameter++) {
        ok = json_object_set_new(values, parameter->name, value_of(parameter, settings)) == 0;
    }
    double update = record_point(record, record_point_count(record) - 1).update;
    json_t *run = json_pack("{so sI so}", "seed", json_sprintf("%" PRIu64, seed), "from_update",
                            (json_int_t)update, "parameters", values);
    ok = json_array_append_new(json_object_get(record, "runs"), run) == 0 && ok;
    return ok || out_of_memory(error);
}

bool record_add_point(json_t *record, CurvePoint point, Error *error) {
    json_t *row = json_pack("[IIf o? o?]", (json_int_t)point.update, (json_int_t)point.episodes,
                            round(point.cpu_seconds * 10) / 10, json_real(point.training),
                            json_real(point.validation));
    return json_array_append_new(json_object_get(record, "curve"), row) == 0 ||
           out_of_memory(error);
}

size_t record_point_count(const json_t *record) {
    return json_array_size(json_object_get(record, "curve"));
}

static double cell(const json_t *row, size_t index) {
    const json_t *value = json_array_get(row, index);
    return json_is_null(value) ? NAN : json_number_value(value);
}

CurvePoint record_point(const json_t *record, size_t index) {
    const json_t *row = json_array_get(json_object_get(record, "curve"), index);
    return (CurvePoint){cell(row, 0), cell(row, 1), cell(row, 2), cell(row, 3), cell(row, 4)};
}

void record_write_csv(const json_t *record, Buffer *out) {
    buffer_append_text(out, "update,episodes,cpu_seconds,training,validation\n");
    for (size_t i = 0; i < record_point_count(record); i++) {
        CurvePoint point = record_point(record, i);
        buffer_printf(out, "%.0f,%.0f,%.1f,", point.update, point.episodes, point.cpu_seconds);
        if (!isnan(point.training)) {
            buffer_printf(out, "%.4f", point.training);
        }
        buffer_printf(out, ",%.4f\n", point.validation);
    }
}
