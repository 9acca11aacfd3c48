#include "base/number.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_NUMBER_TEXT = 127,
};

char *number_write_int(char *out, int64_t value) {
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    char digits[20];
    char *first = digits + sizeof digits;
    do {
        *--first = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude);
    *out = '-';
    return mempcpy(out + (value < 0), first, (size_t)(digits + sizeof digits - first));
}

// Any 15 digits survive a round trip, so no shorter form is missed by starting there. Subnormal
// numbers are the exception, having fewer digits to begin with.
static char *write_by_trial(char *out, double value) {
    for (int digits = fabs(value) < DBL_MIN ? 1 : DBL_DIG;; digits++) {
        int length = snprintf(out, NUMBER_ROOM, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || strtod(out, NULL) == value) {
            return out + length;
        }
    }
}

char *number_write(char *out, double value) {
    // Nearly every number of a step is whole hundredths, and needs no printf.
    double magnitude = fabs(value);
    int64_t hundredths = magnitude < 1e12 ? (int64_t)(magnitude * 100 + 0.5) : 0;
    if ((double)hundredths / 100 != magnitude) {
        return write_by_trial(out, value);
    }
    *out = '-';
    out = number_write_int(out + (value < 0), hundredths / 100);
    int fraction = (int)(hundredths % 100);
    out[0] = '.';
    out[1] = (char)('0' + fraction / 10);
    out[2] = (char)('0' + fraction % 10);
    return out + 2 * (fraction != 0) + (fraction % 10 != 0);
}

void number_append(Buffer *out, double value) {
    char *room = buffer_reserve(out, NUMBER_ROOM);
    if (room) {
        buffer_commit(out, number_write(room, value));
    }
}

// Copies text made only of `allowed` characters, which keeps out hexadecimal, "nan" and spaces.
static bool copy_number(Slice text, const char *allowed, char copy[MAX_NUMBER_TEXT + 1]) {
    if (text.size == 0 || text.size > MAX_NUMBER_TEXT) {
        return false;
    }
    memcpy(copy, text.data, text.size);
    copy[text.size] = '\0';
    return strspn(copy, allowed) == text.size;
}

bool number_parse(Slice text, double *value) {
    char copy[MAX_NUMBER_TEXT + 1];
    if (!copy_number(text, "0123456789+-.eE", copy)) {
        return false;
    }
    char *end = NULL;
    *value = strtod(copy, &end);
    return *end == '\0' && isfinite(*value);
}

bool number_parse_int(Slice text, int64_t *value) {
    char copy[MAX_NUMBER_TEXT + 1];
    if (copy_number(text, "0123456789+-", copy)) {
        char *end = NULL;
        errno = 0;
        *value = strtoll(copy, &end, 10);
        return *end == '\0' && errno == 0;
    }
    double real = 0;
    return number_parse(text, &real) && number_to_int(real, value);
}

bool number_to_int(double real, int64_t *value) {
    if (!(fabs(real) <= 0x1p53) || real != floor(real)) {
        return false;
    }
    *value = (int64_t)real;
    return true;
}
