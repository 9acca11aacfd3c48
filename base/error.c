#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append_cause(Error *error, const char *cause) {
    size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, ": %s", cause);
}

void error_set(Error *error, ErrorKind kind, const char *format, ...) {
    error->kind = kind;
    error->retry_after = 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_locate(Error *error, const char *format, ...) {
    const Error inner = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    append_cause(error, inner.message);
}

static ErrorKind kind_of_errno(int code) {
    if (code == ENOSPC || code == EDQUOT || code == EFBIG) {
        return ERROR_STORAGE_FULL;
    }
    return code == ENOMEM ? ERROR_UNAVAILABLE : ERROR_INTERNAL;
}

void error_from_errno(Error *error, const char *format, ...) {
    int code = errno;
    error->kind = kind_of_errno(code);
    error->retry_after = 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    char scratch[128];
    append_cause(error, strerror_r(code, scratch, sizeof scratch));
}

void *allocate(size_t count, size_t size, Error *error) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory) {
        error_set(error, ERROR_UNAVAILABLE, "out of memory for %zu items of %zu bytes", count,
                  size);
    }
    return memory;
}
