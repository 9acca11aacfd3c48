// The one error convention: a function that can fail returns false (or NULL) and fills the Error
// that it takes last. Nothing below a main() exits the process.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define MUST_USE __attribute__((warn_unused_result))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// A kind's value is its HTTP status, so that an error crosses the wire unchanged.
typedef enum {
    ERROR_NONE = 0,
    ERROR_MALFORMED = 400,       // broken syntax, a wrong type, an unknown field
    ERROR_UNAUTHENTICATED = 401, // no token, or an unknown one
    ERROR_FORBIDDEN = 403,
    ERROR_NOT_FOUND = 404,
    ERROR_WRONG_METHOD = 405,
    ERROR_TIMEOUT = 408,
    ERROR_CONFLICT = 409, // the wrong state for this action
    ERROR_TOO_LARGE = 413,
    ERROR_MISDIRECTED = 421, // another server holds it
    ERROR_INVALID = 422,     // well-formed, but against the rules
    ERROR_BUSY = 429,        // set `retry_after`
    ERROR_INTERNAL = 500,
    ERROR_UNAVAILABLE = 503, // out of memory, stopping, or the server cannot be reached
    ERROR_STORAGE_FULL = 507,
} ErrorKind;

typedef struct {
    ErrorKind kind;
    int retry_after;   // seconds, or 0
    char message[512]; // the place, then the cause: "line 3: TW_LOW is not a number"
} Error;

PRINTF_LIKE(3) void error_set(Error *error, ErrorKind kind, const char *format, ...);

// Puts "PLACE: " before the message, as the error travels up through callers that know more.
PRINTF_LIKE(2) void error_locate(Error *error, const char *format, ...);

// Sets the error from errno, as "WHAT: No space left on device".
PRINTF_LIKE(2) void error_from_errno(Error *error, const char *format, ...);

// The same three as expressions that are false, for `return fail(error, ...)`. They are macros so
// that static analysis sees the value.
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_at(...) (error_locate(__VA_ARGS__), false)
#define fail_errno(...) (error_from_errno(__VA_ARGS__), false)

// Zeroed memory for `count` items, to be released with free(). A count of 0 is allowed.
MUST_USE void *allocate(size_t count, size_t size, Error *error) __attribute__((malloc));
