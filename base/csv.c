// Every cell is written with a comma after it, and the end of the row replaces the last one.
#include "base/csv.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>

static bool starts_formula(const char *text) {
    // Some East Asian locales accept the full-width signs too.
    static const char *const signs[] = {"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    Slice content = slice_trim(slice_of(text));
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (slice_starts_with(content, signs[i])) {
            return true;
        }
    }
    return *text == '\t' || *text == '\r';
}

void csv_text(Buffer *out, const char *text) {
    text = text ? text : "";
    const char *quote = strpbrk(text, ",;\t\"\r\n") ? "\"" : "";
    buffer_append_text(out, quote);
    buffer_append_text(out, starts_formula(text) ? "'" : "");
    for (; *text; text++) {
        buffer_append_char(out, *text);
        if (*text == '"') {
            buffer_append_char(out, '"');
        }
    }
    buffer_append_text(out, quote);
    buffer_append_char(out, ',');
}

void csv_int(Buffer *out, int64_t value) {
    char digits[NUMBER_ROOM];
    buffer_append(out, digits, (size_t)(number_write_int(digits, value) - digits));
    buffer_append_char(out, ',');
}

void csv_number(Buffer *out, double value) {
    if (isfinite(value)) {
        number_append(out, value);
    }
    buffer_append_char(out, ',');
}

void csv_end_row(Buffer *out) {
    if (!out->failed && out->size > 0) {
        out->data[out->size - 1] = '\n';
    }
}
