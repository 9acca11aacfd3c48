#include "base/number.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_NUMBER_TEXT = 127,
};

__extension__ typedef unsigned __int128 Wide;

static const char digit_pairs[] = "00010203040506070809101112131415161718192021222324"
                                  "25262728293031323334353637383940414243444546474849"
                                  "50515253545556575859606162636465666768697071727374"
                                  "75767778798081828384858687888990919293949596979899";

// Up to four digits, without a branch: their number is too random to predict.
static inline char *write_small(char *out, uint32_t value) {
    char digits[8] = {0};
    memcpy(digits, digit_pairs + 2 * (value / 100), 2);
    memcpy(digits + 2, digit_pairs + 2 * (value % 100), 2);
    int zeros = (value < 10) + (value < 100) + (value < 1000);
    memcpy(out, digits + zeros, 4);
    return out + 4 - zeros;
}

static char *write_digits(char *out, uint64_t value) {
    if (value < 10000) {
        return write_small(out, (uint32_t)value);
    }
    out = write_digits(out, value / 10000);
    memcpy(out, digit_pairs + 2 * (value % 10000 / 100), 2);
    memcpy(out + 2, digit_pairs + 2 * (value % 100), 2);
    return out + 4;
}

char *number_write_int(char *out, int64_t value) {
    *out = '-';
    return write_digits(out + (value < 0), value < 0 ? -(uint64_t)value : (uint64_t)value);
}

// Any 15 digits survive a round trip, so no shorter form is missed by starting there. Subnormal
// numbers are the exception, having fewer digits to begin with.
static char *write_by_trial(char *out, double magnitude) {
    for (int digits = magnitude < DBL_MIN ? 1 : DBL_DIG;; digits++) {
        int length = snprintf(out, NUMBER_ROOM - 1, "%.*g", digits, magnitude);
        if (digits == DBL_DECIMAL_DIG || strtod(out, NULL) == magnitude) {
            return out + length;
        }
    }
}

// For 1e-4 <= magnitude < 1e12, where 128 bits hold the fraction exactly. Writes decimals until the
// nearest number of that length lies within half a unit in the last place, and so reads back.
static char *write_in_fixed_point(char *out, double magnitude) {
    int exponent = 0;
    Wide scaled = (uint64_t)(frexp(magnitude, &exponent) * 0x1p53) << 1;
    int shift = DBL_MANT_DIG + 1 - exponent; // magnitude = scaled / 2^shift, and half a unit is 1
    Wide one = (Wide)1 << shift;
    out = write_digits(out, (uint64_t)(scaled >> shift));
    *out++ = '.';
    Wide rest = scaled & (one - 1);
    for (Wide margin = 10;; margin *= 10) {
        rest *= 10;
        int digit = (int)(rest >> shift);
        rest &= one - 1;
        if (rest < margin || one - rest < margin) {
            // No carry: a 9 that rounds up would have ended the number a digit sooner.
            *out++ = (char)('0' + digit + (2 * rest + (digit & 1) > one));
            return out;
        }
        *out++ = (char)('0' + digit);
    }
}

char *number_write(char *out, double value) {
    double magnitude = fabs(value);
    *out = '-';
    out += value < 0;
    // Nearly every number of a step is whole hundredths.
    int64_t hundredths = magnitude < 1e12 ? llrint(magnitude * 100) : 0;
    if ((double)hundredths / 100 != magnitude) {
        bool moderate = magnitude >= 1e-4 && magnitude < 1e12;
        return moderate ? write_in_fixed_point(out, magnitude) : write_by_trial(out, magnitude);
    }
    uint64_t whole = (uint64_t)hundredths / 100;
    uint32_t fraction = (uint32_t)((uint64_t)hundredths - 100 * whole);
    out = whole < 10000 ? write_small(out, (uint32_t)whole) : write_digits(out, whole);
    *out = '.';
    memcpy(out + 1, digit_pairs + 2 * fraction, 2);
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
