// Reads the members of a JSON object strictly, with errors that name the field.
//
// A getter leaves `*value` as it is when the field is absent or null, so set the default first. A
// wrong type is ERROR_MALFORMED, and a value out of range is ERROR_INVALID.
#pragma once

#include "base/buffer.h"

#include <jansson.h>
#include <stdint.h>

// Parses an object and refuses duplicate keys. Blank text is {}. The caller calls json_decref.
MUST_USE json_t *fields_parse(Slice text, Error *error);

// Refuses any member that is not in `known`, a list of names with spaces between them.
MUST_USE bool fields_only(const json_t *object, const char *known, Error *error);

// Whether `name` is in such a list.
bool fields_list_has(const char *list, const char *name);

// The member, or NULL when it is absent or null.
json_t *field_find(const json_t *object, const char *name);

MUST_USE bool field_require(const json_t *object, const char *name, Error *error);
MUST_USE bool field_bool(const json_t *object, const char *name, bool *value, Error *error);
MUST_USE bool field_number(const json_t *object, const char *name, double *value, Error *error);
MUST_USE bool field_int(const json_t *object, const char *name, int64_t least, int64_t most,
                        int64_t *value, Error *error);

// The object owns the string.
MUST_USE bool field_string(const json_t *object, const char *name, const char **value,
                           Error *error);

// The index of the string among `choices`, which ends with NULL.
MUST_USE bool field_choice(const json_t *object, const char *name, const char *const *choices,
                           int *index, Error *error);

// A whole number that is not a member, such as an array's element. The caller adds the place.
MUST_USE bool value_int(const json_t *json, int64_t least, int64_t most, int64_t *value,
                        Error *error);

// "a string", "an array" and so on, for messages.
const char *value_type_name(const json_t *json);

// The index of `text` among `choices`, which ends with NULL. The caller adds the place.
MUST_USE bool choice_find(const char *text, const char *const *choices, int *index, Error *error);
