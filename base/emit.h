// Writes JSON into a Buffer. Jansson cannot print the shortest form of a number, and is too slow
// for a batch of steps.
//
// `key` is the member's name, or NULL inside an array and at the top. Commas are automatic.
#pragma once

#include "base/buffer.h"

#include <jansson.h>
#include <stdint.h>

void emit_object(Buffer *out, const char *key);
void emit_object_end(Buffer *out);
void emit_array(Buffer *out, const char *key);
void emit_array_end(Buffer *out);

void emit_null(Buffer *out, const char *key);
void emit_bool(Buffer *out, const char *key, bool value);
void emit_int(Buffer *out, const char *key, int64_t value);

// NaN and the infinities become null.
void emit_number(Buffer *out, const char *key, double value);

// NULL becomes null. Bytes that are not UTF-8 become U+FFFD.
void emit_string(Buffer *out, const char *key, const char *value);
void emit_slice(Buffer *out, const char *key, Slice value);

void emit_int_array(Buffer *out, const char *key, const int *values, size_t count);

// Text that is already JSON.
void emit_raw(Buffer *out, const char *key, Slice json);

// A tree that Jansson has parsed or built.
void emit_tree(Buffer *out, const char *key, const json_t *tree);
