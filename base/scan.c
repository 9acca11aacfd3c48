#include "base/scan.h"

#include "base/number.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

enum {
    MAX_TOKEN = 128, // the longest number; the window holds this much ahead of a token's start
    MAX_KEY = 1024,
    MAX_DEPTH = 64,
    MAX_QUICK_DIGITS = 9, // these fit an int
};

void scan_free(Scanner *scanner) {
    buffer_free(&scanner->undecoded);
    buffer_free(&scanner->window);
    buffer_free(&scanner->key);
}

static const char *here(const Scanner *scanner) {
    return scanner->window.data + scanner->at;
}

static size_t ahead(const Scanner *scanner) {
    return scanner->window.size - scanner->at;
}

static void keep_only(Buffer *buffer, Slice tail) {
    if (buffer->data) {
        memmove(buffer->data, tail.data, tail.size);
        buffer_commit(buffer, buffer->data + tail.size);
    }
}

static bool refill(Scanner *scanner, Error *error) {
    Slice chunk;
    if (!unpack_read(scanner->source, &chunk, error)) {
        return false;
    }
    scanner->ended = chunk.size == 0;
    if (!scanner->started) {
        scanner->encoding = text_detect(&chunk);
        scanner->started = true;
    }
    keep_only(&scanner->window, slice_after(buffer_slice(&scanner->window), scanner->at));
    scanner->passed += scanner->at;
    scanner->at = 0;
    if (scanner->undecoded.size > 0) {
        buffer_append(&scanner->undecoded, chunk.data, chunk.size);
        chunk = buffer_slice(&scanner->undecoded);
        text_transcode(scanner->encoding, &chunk, &scanner->window);
        keep_only(&scanner->undecoded, chunk);
    } else {
        text_transcode(scanner->encoding, &chunk, &scanner->window);
        buffer_append(&scanner->undecoded, chunk.data, chunk.size);
    }
    return buffer_check(&scanner->window, error) && buffer_check(&scanner->undecoded, error);
}

static bool look_ahead(Scanner *scanner, Error *error) {
    while (ahead(scanner) < MAX_TOKEN && !scanner->ended) {
        if (!refill(scanner, error)) {
            return false;
        }
    }
    return true;
}

static inline void pass_spaces_in_window(Scanner *scanner) {
    const char *text = scanner->window.data;
    size_t at = scanner->at;
    for (;; at++) {
        if (text[at] == ' ') {
            continue;
        }
        if (text[at] == '\n') {
            scanner->line_ends++;
            scanner->line_start = scanner->passed + at + 1;
        } else if (text[at] != '\r' && text[at] != '\t') {
            break;
        }
    }
    scanner->at = at;
}

// Moves to the next token, and makes sure that the window holds all of it but for a string.
static inline bool find_token(Scanner *scanner, Error *error) {
    if (!scanner->started && !refill(scanner, error)) {
        return false;
    }
    for (;;) {
        pass_spaces_in_window(scanner);
        if (ahead(scanner) >= MAX_TOKEN || scanner->ended) {
            return true;
        }
        if (!refill(scanner, error)) {
            return false;
        }
    }
}

static bool locate(const Scanner *scanner, Error *error) {
    return fail_at(error, "line %llu, column %llu", (unsigned long long)scanner->line_ends + 1,
                   (unsigned long long)(scanner->passed + scanner->at - scanner->line_start) + 1);
}

static bool refuse(const Scanner *scanner, const char *expected, Error *error) {
    Slice found = {here(scanner), 0};
    while (found.size < 20 && isprint((unsigned char)found.data[found.size])) {
        found.size++;
    }
    if (found.size > 0) {
        error_set(error, ERROR_INVALID, "expected %s, found '%.*s'", expected, SHOWN(found));
    } else if (ahead(scanner) > 0) {
        error_set(error, ERROR_INVALID, "expected %s, found the byte 0x%02x", expected,
                  (unsigned char)*found.data);
    } else if (scanner->passed + scanner->at == 0) {
        return fail(error, ERROR_INVALID, "the file is empty");
    } else {
        error_set(error, ERROR_INVALID, "expected %s, but the file ends: it is cut off (truncated)",
                  expected);
    }
    return locate(scanner, error);
}

static inline bool take(Scanner *scanner, char c) {
    bool found = *here(scanner) == c;
    scanner->at += found;
    return found;
}

static bool expect(Scanner *scanner, char c, const char *description, Error *error) {
    return find_token(scanner, error) && (take(scanner, c) || refuse(scanner, description, error));
}

// Moves to the next member or element, or past the bracket that closes them.
static inline bool next_item(Scanner *scanner, char close, bool *more, Error *error) {
    if (!find_token(scanner, error)) {
        return false;
    }
    bool first = scanner->first;
    scanner->first = false;
    *more = !take(scanner, close);
    if (!*more || first) {
        return true;
    }
    return take(scanner, ',') ? find_token(scanner, error)
                              : refuse(scanner, close == '}' ? "',' or '}'" : "',' or ']'", error);
}

// Takes \uXXXX, and gives its code; or gives 0 and takes nothing.
static unsigned take_code(Scanner *scanner) {
    const char *text = here(scanner);
    if (strncmp(text, "\\u", 2) != 0 || strspn(text + 2, "0123456789abcdefABCDEF") < 4) {
        return 0;
    }
    char digits[5] = {text[2], text[3], text[4], text[5]};
    unsigned code = (unsigned)strtoul(digits, NULL, 16);
    scanner->at += code ? 6 : 0;
    return code;
}

static bool read_escape(Scanner *scanner, Buffer *out, Error *error) {
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = memchr(letters, here(scanner)[1], sizeof letters - 1);
    if (letter) {
        buffer_append_char(out, meanings[letter - letters]);
        scanner->at += 2;
        return true;
    }
    unsigned code = take_code(scanner);
    if (code >> 10 == 0xd800 >> 10) {
        unsigned low = take_code(scanner);
        code = low >> 10 == 0xdc00 >> 10 ? 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff)) : 0;
    }
    text_append_character(out, code);
    return code != 0 || refuse(scanner, "a valid escape", error);
}

// Reads from after the opening quote into `key`. Text that is not `wanted` may have any length.
static bool read_string(Scanner *scanner, bool wanted, Error *error) {
    Buffer *out = &scanner->key;
    buffer_clear(out);
    while (look_ahead(scanner, error)) {
        const char *text = here(scanner);
        size_t plain = 0;
        while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\') {
            plain++;
        }
        buffer_append(out, text, plain);
        scanner->at += plain;
        if (!wanted) {
            buffer_clear(out);
        } else if (out->size > MAX_KEY) {
            error_set(error, ERROR_INVALID, "a name is longer than %d bytes", MAX_KEY);
            return locate(scanner, error);
        }
        if (take(scanner, '"')) {
            return buffer_check(out, error);
        }
        if (plain == 0 && !(*text == '\\' ? read_escape(scanner, out, error)
                                          : refuse(scanner, "a closing quote", error))) {
            return false;
        }
    }
    return false;
}

bool scan_object(Scanner *scanner, Error *error) {
    scanner->first = true;
    return expect(scanner, '{', "a JSON object", error);
}

bool scan_member(Scanner *scanner, const char **key, Error *error) {
    *key = NULL;
    bool more = false;
    if (!next_item(scanner, '}', &more, error)) {
        return false;
    }
    if (!more) {
        return true;
    }
    if (!expect(scanner, '"', "a name in double quotes", error) ||
        !read_string(scanner, true, error) || !expect(scanner, ':', "':'", error)) {
        return false;
    }
    *key = scanner->key.data;
    return true;
}

static Slice number_ahead(const Scanner *scanner) {
    return (Slice){here(scanner), strspn(here(scanner), "0123456789+-.eE")};
}

bool scan_int(Scanner *scanner, int64_t *value, Error *error) {
    if (!find_token(scanner, error)) {
        return false;
    }
    Slice number = number_ahead(scanner);
    if (!number_parse_int(number, value)) {
        return refuse(scanner, "a whole number", error);
    }
    scanner->at += number.size;
    return true;
}

static bool read_any_element(Scanner *scanner, int *value, Error *error) {
    int64_t wide = 0;
    if (!scan_int(scanner, &wide, error)) {
        return false;
    }
    if (wide < INT_MIN || wide > INT_MAX) {
        error_set(error, ERROR_INVALID, "%lld is out of range", (long long)wide);
        return locate(scanner, error);
    }
    *value = (int)wide;
    return true;
}

// Nearly every element is a few digits, perhaps with ".0" after them, and needs no strtoll.
static inline bool take_plain_element(Scanner *scanner, int *value) {
    const char *text = here(scanner);
    int number = 0;
    int size = 0;
    for (; size < MAX_QUICK_DIGITS && text[size] >= '0' && text[size] <= '9'; size++) {
        number = 10 * number + (text[size] - '0');
    }
    if (size == 0) {
        return false;
    }
    size += text[size] == '.' && text[size + 1] == '0' ? 2 : 0;
    if (text[size] != ',' && text[size] != ']' && (unsigned char)text[size] > ' ') {
        return false;
    }
    *value = number;
    scanner->at += (size_t)size;
    return true;
}

bool scan_int_array(Scanner *scanner, int *values, int capacity, int *count, Error *error) {
    scanner->first = true;
    if (!expect(scanner, '[', "an array of numbers", error)) {
        return false;
    }
    bool more = false;
    for (int size = 0; next_item(scanner, ']', &more, error); size++) {
        if (!more) {
            *count = size;
            return true;
        }
        if (size == capacity) {
            error_set(error, ERROR_INVALID, "the array has more than %d entries", capacity);
            return locate(scanner, error);
        }
        int value = 0;
        if (!take_plain_element(scanner, &value) && !read_any_element(scanner, &value, error)) {
            return false;
        }
        values[size] = value;
    }
    return false;
}

static bool skip_scalar(Scanner *scanner, Error *error) {
    // Python writes the last three, though they are not JSON.
    static const char *const words[] = {"true", "false", "null", "NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strncmp(here(scanner), words[i], strlen(words[i])) == 0) {
            scanner->at += strlen(words[i]);
            return true;
        }
    }
    Slice number = number_ahead(scanner);
    double value = 0;
    if (!number_parse(number, &value)) {
        return refuse(scanner, "a value", error);
    }
    scanner->at += number.size;
    return true;
}

static bool skip_value(Scanner *scanner, int depth, Error *error);

static bool skip_items(Scanner *scanner, bool members, int depth, Error *error) {
    if (depth > MAX_DEPTH) {
        error_set(error, ERROR_INVALID, "values are nested more than %d deep", MAX_DEPTH);
        return locate(scanner, error);
    }
    scanner->first = true;
    const char *key = NULL;
    bool more = false;
    while (members ? scan_member(scanner, &key, error) : next_item(scanner, ']', &more, error)) {
        if (!key && !more) {
            return true;
        }
        int ignored = 0;
        if (!(more && take_plain_element(scanner, &ignored)) &&
            !skip_value(scanner, depth, error)) {
            return false;
        }
    }
    return false;
}

static bool skip_value(Scanner *scanner, int depth, Error *error) {
    if (!find_token(scanner, error)) {
        return false;
    }
    bool members = take(scanner, '{');
    if (members || take(scanner, '[')) {
        return skip_items(scanner, members, depth + 1, error);
    }
    return take(scanner, '"') ? read_string(scanner, false, error) : skip_scalar(scanner, error);
}

bool scan_skip(Scanner *scanner, Error *error) {
    return skip_value(scanner, 0, error);
}

bool scan_end(Scanner *scanner, Error *error) {
    return find_token(scanner, error) &&
           (ahead(scanner) == 0 || refuse(scanner, "the end of the file", error));
}
