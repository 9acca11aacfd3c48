// A row holds one value for each set of visited sites, indexed by a mask with a bit a site.
//
// A row that does not depend on the higher bits leaves them out, and is read modulo its size. The
// smallest rows repeat their values to fill one vector.
#pragma once

#include "base/error.h"

enum {
    ROW_LEAST_BITS = 3,
    ROW_MOST_BITS = 20,
    ROW_LANES = 1 << ROW_LEAST_BITS,
};

// {0} has no memory yet.
typedef struct {
    double *values;
    int bits;
} Row;

// Recycles the memory of rows, so that it stays in the cache. {0} is empty.
typedef struct {
    void *spare[ROW_MOST_BITS + 1]; // linked lists, by size
} RowPool;

static inline size_t row_size(int bits) {
    return (size_t)1 << (bits < ROW_LEAST_BITS ? ROW_LEAST_BITS : bits);
}

static inline double row_at(Row row, size_t mask) {
    return row.values[mask & (row_size(row.bits) - 1)];
}

// Gives the row room for `bits`. Its values are then undefined.
MUST_USE bool row_resize(Row *row, int bits, RowPool *pool, Error *error);
void row_release(Row *row, RowPool *pool);
void row_pool_free(RowPool *pool);

// Keeps only the values for which `bit` is clear, and moves the higher bits down.
MUST_USE bool row_drop_bit(Row *row, int bit, RowPool *pool, Error *error);

// Repeats the values until the row has `bits`, for which it must have room.
void row_widen(Row *row, int bits);

// In all of the following, no input is wider than `out`, and a `bit` of -1 is none.

void row_fill(Row out, double value);

// out = left + right + constant.
void row_add(Row out, Row left, Row right, double constant);

// out += weight * (left - right).
void row_add_difference(Row out, Row left, Row right, double weight);

// out = max(out, in).
void row_raise(Row out, Row in);

// out = max(out, weight * (left - right) + constant).
void row_raise_to_difference(Row out, Row left, Row right, double weight, double constant);

// out = min(in + constant, cap).
void row_cap(Row out, Row in, double constant, double cap);

// out[mask] = in[mask with the bit set].
void row_assume_bit(Row out, Row in, int bit);

// out = in, or -infinity wherever the bit is set. `out` may be `in`.
void row_copy_unless(Row out, Row in, int bit);

// Writes the value of each mask, without repeats.
void row_store(Row row, float *values);

// The greatest of out - other.
double row_excess(Row out, Row other);
