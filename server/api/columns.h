// Writes one member of each struct in an array, as JSON or packed.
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

// Writes a JSON array or, without `as_array`, the one value.
void column_emit(Buffer *out, const char *key, Column column, int count, bool as_array);

// Writes each double as eight little-endian bytes, and anything else as one byte.
void column_pack(Buffer *out, Column column, int count);
