// Numbers as text. Each writer needs NUMBER_ROOM bytes, adds no NUL, and returns the end.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

enum {
    NUMBER_ROOM = 32,
};

char *number_write_int(char *out, int64_t value);

// The shortest decimal that reads back as this finite value: 0.1, 86, 1e-07.
char *number_write(char *out, double value);

// The same, onto a buffer.
void number_append(Buffer *out, double value);

// Reads all of `text` as a finite decimal number, such as 12, -0.5 or 1.0e+00.
MUST_USE bool number_parse(Slice text, double *value);

// Reads all of `text` as a whole number. 3.0 and 3e0 count, because NumPy writes them.
MUST_USE bool number_parse_int(Slice text, int64_t *value);

// Whether a double is a whole number that it holds exactly.
MUST_USE bool number_to_int(double real, int64_t *value);
