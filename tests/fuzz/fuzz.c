#include "tests/fuzz/fuzz.h"

#include "base/number.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_QUICK_WORK = 200,
    MOST_ALLOWED_WORK = 1000000000, // any field refuses more
};

Slice next_part(Slice *rest) {
    const char *end = memmem(rest->data, rest->size, PART, strlen(PART));
    Slice part = {rest->data, end ? (size_t)(end - rest->data) : rest->size};
    *rest = slice_after(*rest, part.size + (end ? strlen(PART) : 0));
    return part;
}

bool accepted(bool ok, const Error *error) {
    if (!ok && (error->kind < ERROR_MALFORMED || error->kind >= ERROR_INTERNAL ||
                error->message[0] == '\0')) {
        give_up("refused with kind %d: \"%s\"", error->kind, error->message);
    }
    return ok;
}

void require_equal(Slice first, Slice second) {
    if (first.size != second.size || memcmp(first.data, second.data, first.size) != 0) {
        give_up("these differ:\n%.*s" PART "%.*s", (int)first.size, first.data, (int)second.size,
                second.data);
    }
}

json_t *require_json(Slice text) {
    json_error_t problem;
    json_t *json = json_loadb(text.data, text.size,
                              JSON_DECODE_ANY | JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &problem);
    if (!json) {
        give_up("not JSON (%s): %.*s", problem.text, (int)text.size, text.data);
    }
    return json;
}

// Looks at each number before the next name.
static bool starts_with_large_number(const char *text) {
    while (*text && !isalpha((unsigned char)*text)) {
        size_t size = strspn(text, "0123456789+-.eE");
        double value = 0;
        if (number_parse((Slice){text, size}, &value) && value > MOST_QUICK_WORK &&
            value <= MOST_ALLOWED_WORK) {
            return true;
        }
        text += size ? size : 1;
    }
    return false;
}

bool asks_for_long_work(Slice input) {
    static const char *const fields[] = {"samples", "skip", "count", "n_nodes"};
    const char *text = string_of(input);
    const char *end = text + input.size;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        size_t size = strlen(fields[i]);
        for (const char *at = text; (at = memmem(at, (size_t)(end - at), fields[i], size));) {
            at += size;
            if (starts_with_large_number(at)) {
                return true;
            }
        }
    }
    return false;
}

const Spool *spool_of(Slice bytes) {
    static Spool spool;
    spool_free(&spool);
    Error error;
    expect_ok(spool_append(&spool, bytes.data, bytes.size, &error), &error);
    return &spool;
}

// The block has no room to spare, so that ASan sees a read past the NUL.
const char *string_of(Slice bytes) {
    static char *string;
    free(string);
    string = calloc(bytes.size + 1, 1);
    REQUIRE(string);
    return memcpy(string, bytes.data, bytes.size);
}

static void remove_scratch_folder(void) {
    scratch_remove(scratch_folder());
}

const char *scratch_folder(void) {
    static char folder[PATH_MAX / 2];
    if (!*folder) {
        scratch_create(folder, sizeof folder);
        atexit(remove_scratch_folder);
    }
    return folder;
}

const char *scratch_write(const char *name, Slice content) {
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", scratch_folder(), name);
    remove(path); // replacing a file makes some file systems flush it
    Error error;
    expect_ok(slice_write_file(content, path, &error), &error);
    return path;
}
