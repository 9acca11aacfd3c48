// Reads JSON of any size, in any ordinary encoding, from the current file of an Unpacker. The
// caller asks for what it expects next, so no tree is built. Errors name the line and the column.
//
//     scan_object(scanner, error);
//     while (scan_member(scanner, &key, error) && key) { ...read or skip its value... }
#pragma once

#include "base/text.h"
#include "base/unpack.h"

// Start with {.source = unpacker}.
typedef struct {
    Unpacker *source;
    Encoding encoding;
    bool started;
    bool ended;       // no more will come from the source
    Buffer undecoded; // the start of a character that a chunk cut through
    Buffer window;    // decoded text; the NUL after it stops every loop
    size_t at;        // in the window
    uint64_t passed;  // bytes before the window
    uint64_t line_start;
    uint64_t line_ends;
    bool first; // no member or element has been read since the last opening bracket
    Buffer key;
} Scanner;

void scan_free(Scanner *scanner);

MUST_USE bool scan_object(Scanner *scanner, Error *error);

// Reads up to the next member's value. `*key` is valid until the next member is read, at any depth,
// and is NULL when the object has closed.
MUST_USE bool scan_member(Scanner *scanner, const char **key, Error *error);

// A whole number; 3.0 counts.
MUST_USE bool scan_int(Scanner *scanner, int64_t *value, Error *error);

// An array of at most `capacity` whole numbers.
MUST_USE bool scan_int_array(Scanner *scanner, int *values, int capacity, int *count, Error *error);

// Passes over any value.
MUST_USE bool scan_skip(Scanner *scanner, Error *error);

// Requires the end of the file.
MUST_USE bool scan_end(Scanner *scanner, Error *error);
