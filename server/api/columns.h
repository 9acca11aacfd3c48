// Writes one member of each struct in an array, as a JSON array or, for a lone episode, as a value.
#pragma once

#include "base/buffer.h"

typedef enum {
    COLUMN_DOUBLE,
    COLUMN_INT,
    COLUMN_BOOL,
} ColumnType;

typedef struct {
    ColumnType type;
    const void *first; // the member in the first struct
    size_t stride;     // the size of the struct
} Column;

#define COLUMN_OF(type, array, member) ((Column){type, &(array)->member, sizeof *(array)})

// Without `as_array`, the count must be 1.
void column_emit(Buffer *out, const char *key, Column column, int count, bool as_array);
