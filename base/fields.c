#include "base/fields.h"

#include "base/number.h"

#include <inttypes.h>

static Slice skip_preamble(Slice text) {
    if (text.size >= 3 && memcmp(text.data, "\xef\xbb\xbf", 3) == 0) {
        return (Slice){text.data + 3, text.size - 3};
    }
    return text;
}

static bool is_blank(Slice text) {
    for (size_t i = 0; i < text.size; i++) {
        if (!text.data[i] || !strchr(" \t\r\n", text.data[i])) {
            return false;
        }
    }
    return true;
}

json_t *fields_parse(Slice text, Error *error) {
    text = skip_preamble(text);
    text = is_blank(text) ? slice_of("{}") : text;
    json_error_t problem;
    json_t *json =
        json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &problem);
    if (!json) {
        error_set(error, ERROR_MALFORMED, "broken JSON at line %d, column %d: %s", problem.line,
                  problem.column, problem.text);
    } else if (!json_is_object(json)) {
        error_set(error, ERROR_MALFORMED, "expected a JSON object, found %s",
                  value_type_name(json));
        json_decref(json);
        json = NULL;
    }
    return json;
}

bool fields_list_has(const char *list, const char *name) {
    while (*list) {
        size_t length = strcspn(list, " ");
        if (length && slice_equals((Slice){list, length}, name)) {
            return true;
        }
        list += length + (list[length] == ' ');
    }
    return false;
}

bool fields_only(const json_t *object, const char *known, Error *error) {
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)object, name, member) {
        if (!fields_list_has(known, name)) {
            return fail(error, ERROR_MALFORMED, "unknown field \"%.64s\" (known here: %s)", name,
                        *known ? known : "none");
        }
    }
    return true;
}

json_t *field_find(const json_t *object, const char *name) {
    json_t *member = json_object_get(object, name);
    return json_is_null(member) ? NULL : member;
}

const char *value_type_name(const json_t *json) {
    static const char *const names[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "a boolean",
        [JSON_FALSE] = "a boolean",  [JSON_NULL] = "null",
    };
    return json ? names[json_typeof(json)] : "nothing";
}

static bool wrong_type(const char *name, const char *wanted, const json_t *found, Error *error) {
    return fail(error, ERROR_MALFORMED, "%s: expected %s, found %s", name, wanted,
                value_type_name(found));
}

bool field_require(const json_t *object, const char *name, Error *error) {
    return field_find(object, name) ||
           fail(error, ERROR_MALFORMED, "the field \"%s\" is required", name);
}

bool field_bool(const json_t *object, const char *name, bool *value, Error *error) {
    const json_t *member = field_find(object, name);
    if (json_is_boolean(member)) {
        *value = json_is_true(member);
        return true;
    }
    return !member || wrong_type(name, "true or false", member, error);
}

bool field_number(const json_t *object, const char *name, double *value, Error *error) {
    const json_t *member = field_find(object, name);
    if (json_is_number(member)) {
        *value = json_number_value(member);
        return true;
    }
    return !member || wrong_type(name, "a number", member, error);
}

bool field_string(const json_t *object, const char *name, const char **value, Error *error) {
    const json_t *member = field_find(object, name);
    if (json_is_string(member)) {
        *value = json_string_value(member);
        return true;
    }
    return !member || wrong_type(name, "a string", member, error);
}

bool value_int(const json_t *json, int64_t least, int64_t most, int64_t *value, Error *error) {
    int64_t whole = json_integer_value(json);
    if (!json_is_number(json)) {
        return fail(error, ERROR_MALFORMED, "expected a whole number, found %s",
                    value_type_name(json));
    }
    if (json_is_real(json) && !number_to_int(json_real_value(json), &whole)) {
        return fail(error, ERROR_MALFORMED, "expected a whole number, found %.15g",
                    json_real_value(json));
    }
    if (whole < least || whole > most) {
        return fail(error, ERROR_INVALID, "%" PRId64 " is not between %" PRId64 " and %" PRId64,
                    whole, least, most);
    }
    *value = whole;
    return true;
}

bool field_int(const json_t *object, const char *name, int64_t least, int64_t most, int64_t *value,
               Error *error) {
    const json_t *member = field_find(object, name);
    return !member || value_int(member, least, most, value, error) || fail_at(error, "%s", name);
}

bool choice_find(const char *text, const char *const *choices, int *index, Error *error) {
    Buffer listed = {0};
    for (int i = 0; choices[i]; i++) {
        if (strcmp(text, choices[i]) == 0) {
            *index = i;
            return true;
        }
    }
    for (int i = 0; choices[i]; i++) {
        buffer_printf(&listed, "%s%s", i ? ", " : "", choices[i]);
    }
    error_set(error, ERROR_INVALID, "\"%.64s\" is not one of: %s", text,
              buffer_slice(&listed).data);
    buffer_free(&listed);
    return false;
}

bool field_choice(const json_t *object, const char *name, const char *const *choices, int *index,
                  Error *error) {
    const char *text = NULL;
    return field_string(object, name, &text, error) &&
           (!text || choice_find(text, choices, index, error) || fail_at(error, "%s", name));
}
