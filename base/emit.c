#include "base/emit.h"

#include "base/number.h"

#include <math.h>

// The length of the well-formed UTF-8 sequence that starts with a non-ASCII byte, or 0.
static size_t utf8_length(const unsigned char *text, size_t left) {
    unsigned char lead = text[0];
    size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || length > left) {
        return 0;
    }
    // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
    unsigned char least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned char most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    bool valid = text[1] >= least && text[1] <= most;
    for (size_t i = 2; i < length; i++) {
        valid = valid && (text[i] & 0xc0) == 0x80;
    }
    return valid ? length : 0;
}

static char *write_escaped(char *out, unsigned char c) {
    if (c == '"' || c == '\\' || c == '\n') {
        *out++ = '\\';
        *out++ = c == '\n' ? 'n' : (char)c;
        return out;
    }
    out = mempcpy(out, "\\u00", 4);
    *out++ = (char)('0' + (c >> 4));
    *out++ = "0123456789abcdef"[c & 15];
    return out;
}

static void append_quoted(Buffer *out, Slice text) {
    char *end = buffer_reserve(out, 6 * text.size + 2);
    if (!end) {
        return;
    }
    const unsigned char *bytes = (const unsigned char *)text.data;
    *end++ = '"';
    for (size_t i = 0; i < text.size; i++) {
        unsigned char c = bytes[i];
        if (c < 0x20 || c == '"' || c == '\\') {
            end = write_escaped(end, c);
        } else if (c < 0x80) {
            *end++ = (char)c;
        } else {
            size_t length = utf8_length(bytes + i, text.size - i);
            end = length ? mempcpy(end, bytes + i, length) : mempcpy(end, "\xef\xbf\xbd", 3);
            i += length ? length - 1 : 0;
        }
    }
    *end++ = '"';
    buffer_commit(out, end);
}

static void begin_value(Buffer *out, const char *key) {
    char last = out->size ? out->data[out->size - 1] : '\n';
    if (last != '{' && last != '[' && last != '\n') {
        buffer_append_char(out, ',');
    }
    if (key) {
        append_quoted(out, slice_of(key));
        buffer_append_char(out, ':');
    }
}

void emit_raw(Buffer *out, const char *key, Slice json) {
    // A line end after the value would be taken for the start of a new document.
    while (json.size && json.data[json.size - 1] == '\n') {
        json.size--;
    }
    begin_value(out, key);
    buffer_append(out, json.data, json.size);
}

void emit_object(Buffer *out, const char *key) {
    emit_raw(out, key, slice_of("{"));
}

void emit_object_end(Buffer *out) {
    buffer_append_char(out, '}');
}

void emit_array(Buffer *out, const char *key) {
    emit_raw(out, key, slice_of("["));
}

void emit_array_end(Buffer *out) {
    buffer_append_char(out, ']');
}

void emit_null(Buffer *out, const char *key) {
    emit_raw(out, key, slice_of("null"));
}

void emit_bool(Buffer *out, const char *key, bool value) {
    emit_raw(out, key, slice_of(value ? "true" : "false"));
}

void emit_int(Buffer *out, const char *key, int64_t value) {
    char text[NUMBER_ROOM];
    emit_raw(out, key, (Slice){text, (size_t)(number_write_int(text, value) - text)});
}

void emit_number(Buffer *out, const char *key, double value) {
    if (!isfinite(value)) {
        emit_null(out, key);
        return;
    }
    begin_value(out, key);
    number_append(out, value);
}

void emit_slice(Buffer *out, const char *key, Slice value) {
    begin_value(out, key);
    append_quoted(out, value);
}

void emit_string(Buffer *out, const char *key, const char *value) {
    if (value) {
        emit_slice(out, key, slice_of(value));
    } else {
        emit_null(out, key);
    }
}

void emit_int_array(Buffer *out, const char *key, const int *values, size_t count) {
    emit_array(out, key);
    char *end = buffer_reserve(out, count * sizeof "-2147483648" + NUMBER_ROOM);
    if (!end) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        end = number_write_int(end, values[i]);
        *end++ = ',';
    }
    buffer_commit(out, end - (count > 0));
    emit_array_end(out);
}

void emit_tree(Buffer *out, const char *key, const json_t *tree) {
    if (json_is_object(tree)) {
        emit_object(out, key);
        const char *name = NULL;
        json_t *member = NULL;
        json_object_foreach ((json_t *)tree, name, member) {
            emit_tree(out, name, member);
        }
        emit_object_end(out);
    } else if (json_is_array(tree)) {
        emit_array(out, key);
        for (size_t i = 0; i < json_array_size(tree); i++) {
            emit_tree(out, NULL, json_array_get(tree, i));
        }
        emit_array_end(out);
    } else if (json_is_string(tree)) {
        emit_slice(out, key, (Slice){json_string_value(tree), json_string_length(tree)});
    } else if (json_is_integer(tree)) {
        emit_int(out, key, json_integer_value(tree));
    } else if (json_is_real(tree)) {
        emit_number(out, key, json_real_value(tree));
    } else if (json_is_boolean(tree)) {
        emit_bool(out, key, json_is_true(tree));
    } else {
        emit_null(out, key);
    }
}
