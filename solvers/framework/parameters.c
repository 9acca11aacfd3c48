#include "solvers/framework/parameters.h"

#include "base/fields.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>

// False and true alternate.
static const char *const truth_names[] = {"false", "true", "off", "on", "no",
                                          "yes",   "0",    "1",   NULL};

static void store(const Parameter *parameter, void *settings, double number, const char *text) {
    void *field = (char *)settings + parameter->offset;
    switch (parameter->kind) {
    case PARAMETER_INT:
    case PARAMETER_CHOICE:
        *(int *)field = (int)number;
        break;
    case PARAMETER_REAL:
        *(double *)field = number;
        break;
    case PARAMETER_BOOL:
        *(bool *)field = (int)number % 2;
        break;
    case PARAMETER_TEXT:
        *(const char **)field = text;
        break;
    }
}

static bool parse_number(const Parameter *parameter, const char *text, double *number,
                         Error *error) {
    bool whole = parameter->kind == PARAMETER_INT;
    if (!number_parse(slice_of(text), number) || (whole && *number != floor(*number))) {
        return fail(error, ERROR_MALFORMED, "\"%.64s\" is not a %snumber", text,
                    whole ? "whole " : "");
    }
    return (*number >= parameter->least && *number <= parameter->most) ||
           fail(error, ERROR_INVALID, "%.64s is not between %.15g and %.15g", text,
                parameter->least, parameter->most);
}

static bool parse_value(const Parameter *parameter, const char *text, double *number,
                        Error *error) {
    if (parameter->kind == PARAMETER_INT || parameter->kind == PARAMETER_REAL) {
        return parse_number(parameter, text, number, error);
    }
    int index = 0;
    bool ok =
        parameter->kind == PARAMETER_TEXT ||
        choice_find(text, parameter->choices ? parameter->choices : truth_names, &index, error);
    *number = index;
    return ok;
}

static const Parameter *find_parameter(const ParameterTable *table, const char *name) {
    for (const Parameter *row = table->parameters; row && row->name; row++) {
        if (strcmp(row->name, name) == 0) {
            return row;
        }
    }
    return NULL;
}

bool settings_assign(const ParameterTable *table, void *settings, Slice assignment, Error *error) {
    const char *equals = memchr(assignment.data, '=', assignment.size);
    if (!equals) {
        return fail(error, ERROR_MALFORMED, "expected NAME=VALUE, found \"%.*s\"",
                    (int)assignment.size, assignment.data);
    }
    Buffer name = {0};
    buffer_append(&name, assignment.data, assignment.size);
    if (!buffer_check(&name, error)) {
        return false;
    }
    char *value = name.data + (equals - assignment.data);
    *value++ = '\0';
    for (char *dash = strchr(name.data, '-'); dash; dash = strchr(dash, '-')) {
        *dash = '_';
    }
    const Parameter *parameter = find_parameter(table, name.data);
    double number = 0;
    bool ok =
        parameter
            ? parse_value(parameter, value, &number, error) || fail_at(error, "%s", parameter->name)
            : fail(error, ERROR_MALFORMED, "there is no parameter \"%.64s\"", name.data);
    if (ok) {
        store(parameter, settings, number, equals + 1);
    }
    buffer_free(&name);
    return ok;
}

static bool assign_all(const ParameterTable *table, void *settings, const char *list,
                       Error *error) {
    while (list && *list) {
        size_t length = strcspn(list, " ");
        if (length && !settings_assign(table, settings, (Slice){list, length}, error)) {
            return false;
        }
        list += length + (list[length] == ' ');
    }
    return true;
}

void *settings_create(const ParameterTable *table, const char *assignments, Error *error) {
    void *settings = allocate(1, table->size, error);
    if (!settings) {
        return NULL;
    }
    for (const Parameter *row = table->parameters; row && row->name; row++) {
        store(row, settings, row->initial, row->initial_text);
    }
    if (!assign_all(table, settings, assignments, error)) {
        free(settings);
        return NULL;
    }
    return settings;
}

const Preset *preset_find(const ParameterTable *table, const char *name) {
    for (const Preset *preset = table->presets; preset && preset->name; preset++) {
        if (strcmp(preset->name, name) == 0) {
            return preset;
        }
    }
    return NULL;
}

bool settings_apply_preset(const ParameterTable *table, void *settings, const char *name,
                           Error *error) {
    const Preset *preset = preset_find(table, name);
    return preset ? assign_all(table, settings, preset->assignments, error)
                  : fail(error, ERROR_INVALID, "there is no preset \"%.64s\"", name);
}

void parameter_write_default(const Parameter *parameter, Buffer *out) {
    switch (parameter->kind) {
    case PARAMETER_INT:
    case PARAMETER_REAL:
        number_append(out, parameter->initial);
        break;
    case PARAMETER_BOOL:
        buffer_append_text(out, truth_names[(int)parameter->initial]);
        break;
    case PARAMETER_CHOICE:
        buffer_append_text(out, parameter->choices[(int)parameter->initial]);
        break;
    case PARAMETER_TEXT:
        buffer_append_text(out, parameter->initial_text ? parameter->initial_text : "");
        break;
    }
}

void parameter_write_range(const Parameter *parameter, Buffer *out) {
    switch (parameter->kind) {
    case PARAMETER_INT:
    case PARAMETER_REAL:
        buffer_printf(out, "%.15g..%.15g", parameter->least, parameter->most);
        break;
    case PARAMETER_BOOL:
        buffer_append_text(out, "true|false");
        break;
    case PARAMETER_CHOICE:
        for (int i = 0; parameter->choices[i]; i++) {
            buffer_printf(out, "%s%s", i ? "|" : "", parameter->choices[i]);
        }
        break;
    case PARAMETER_TEXT:
        buffer_append_text(out, "text");
        break;
    }
}
