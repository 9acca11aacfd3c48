#include "solvers/planner/row.h"

#include "base/vectorised.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void **spare_list(RowPool *pool, int bits) {
    return &pool->spare[bits < ROW_LEAST_BITS ? ROW_LEAST_BITS : bits];
}

static void *take_spare(void **list) {
    void *block = *list;
    if (block) {
        memcpy(list, block, sizeof *list);
    }
    return block;
}

void row_release(Row *row, RowPool *pool) {
    if (row->values) {
        void **list = spare_list(pool, row->bits);
        memcpy(row->values, list, sizeof *list);
        *list = row->values;
    }
    *row = (Row){0};
}

bool row_resize(Row *row, int bits, RowPool *pool, Error *error) {
    row_release(row, pool);
    double *values = take_spare(spare_list(pool, bits));
    if (!values) {
        values = aligned_alloc(ROW_LANES * sizeof(double), row_size(bits) * sizeof(double));
    }
    *row = (Row){values, bits};
    return values || fail(error, ERROR_UNAVAILABLE, "out of memory for the planner's states");
}

void row_pool_free(RowPool *pool) {
    for (int bits = 0; bits <= ROW_MOST_BITS; bits++) {
        while (pool->spare[bits]) {
            free(take_spare(&pool->spare[bits]));
        }
    }
}

bool row_drop_bit(Row *row, int bit, RowPool *pool, Error *error) {
    if (bit >= row->bits) {
        return true;
    }
    Row kept = {0};
    if (!row_resize(&kept, row->bits - 1, pool, error)) {
        return false;
    }
    size_t below = ((size_t)1 << bit) - 1;
    for (size_t mask = 0; mask < row_size(kept.bits); mask++) {
        kept.values[mask] = row_at(*row, (mask & below) | (mask & ~below) << 1);
    }
    row_release(row, pool);
    *row = kept;
    return true;
}

void row_widen(Row *row, int bits) {
    for (size_t size = row_size(row->bits); size < row_size(bits); size *= 2) {
        memcpy(row->values + size, row->values, size * sizeof(double));
    }
    row->bits = bits > row->bits ? bits : row->bits;
}

// The loops below take ROW_LANES values at a time, as one vector of the compiler's own.
typedef double Lanes __attribute__((vector_size(ROW_LANES * sizeof(double)), may_alias));

static inline size_t vector_count(Row row) {
    return row_size(row.bits) / ROW_LANES;
}

static inline Lanes *vector_at(Row row, size_t index) {
    return (Lanes *)row.values + (index & (vector_count(row) - 1));
}

void row_fill(Row out, double value) {
    for (size_t mask = 0; mask < row_size(out.bits); mask++) {
        out.values[mask] = value;
    }
}

VECTORISED void row_add(Row out, Row left, Row right, double constant) {
    for (size_t i = 0; i < vector_count(out); i++) {
        *vector_at(out, i) = *vector_at(left, i) + *vector_at(right, i) + constant;
    }
}

VECTORISED void row_add_difference(Row out, Row left, Row right, double weight) {
    for (size_t i = 0; i < vector_count(out); i++) {
        *vector_at(out, i) += weight * (*vector_at(left, i) - *vector_at(right, i));
    }
}

static inline void raise_lanes(double *restrict best, const Lanes *other) {
#pragma GCC unroll 1
    for (int lane = 0; lane < ROW_LANES; lane++) {
        best[lane] = (*other)[lane] > best[lane] ? (*other)[lane] : best[lane];
    }
}

VECTORISED void row_raise(Row out, Row in) {
    for (size_t i = 0; i < vector_count(out); i++) {
        Lanes value = *vector_at(in, i);
        raise_lanes(out.values + i * ROW_LANES, &value);
    }
}

VECTORISED void row_raise_to_difference(Row out, Row left, Row right, double weight,
                                        double constant) {
    for (size_t i = 0; i < vector_count(out); i++) {
        Lanes value = weight * (*vector_at(left, i) - *vector_at(right, i)) + constant;
        raise_lanes(out.values + i * ROW_LANES, &value);
    }
}

VECTORISED void row_cap(Row out, Row in, double constant, double cap) {
    for (size_t i = 0; i < vector_count(out); i++) {
        Lanes value = *vector_at(in, i) + constant;
#pragma GCC unroll 1
        for (int lane = 0; lane < ROW_LANES; lane++) {
            out.values[i * ROW_LANES + lane] = value[lane] < cap ? value[lane] : cap;
        }
    }
}

VECTORISED void row_assume_bit(Row out, Row in, int bit) {
    size_t set = bit < 0 ? 0 : (size_t)1 << bit;
    if (bit >= 0 && bit < ROW_LEAST_BITS) {
        for (size_t mask = 0; mask < row_size(out.bits); mask++) {
            out.values[mask] = row_at(in, mask | set);
        }
        return;
    }
    for (size_t i = 0; i < vector_count(out); i++) {
        *vector_at(out, i) = *vector_at(in, i | set / ROW_LANES);
    }
}

VECTORISED void row_copy_unless(Row out, Row in, int bit) {
    size_t set = bit < 0 ? 0 : (size_t)1 << bit;
    Lanes ban;
    for (size_t lane = 0; lane < ROW_LANES; lane++) {
        ban[lane] = lane & set ? -INFINITY : 0;
    }
    for (size_t i = 0; i < vector_count(out); i++) {
        *vector_at(out, i) = *vector_at(in, i) + ban + (i * ROW_LANES & set ? -HUGE_VAL : 0);
    }
}

VECTORISED void row_store(Row row, float *values) {
    for (size_t mask = 0; mask < (size_t)1 << row.bits; mask++) {
        values[mask] = (float)row.values[mask];
    }
}

VECTORISED double row_excess(Row out, Row other) {
    double most[ROW_LANES];
    for (int lane = 0; lane < ROW_LANES; lane++) {
        most[lane] = -INFINITY;
    }
    for (size_t i = 0; i < vector_count(out); i++) {
        Lanes excess = *vector_at(out, i) - *vector_at(other, i);
        raise_lanes(most, &excess);
    }
    for (int lane = 1; lane < ROW_LANES; lane++) {
        most[0] = most[lane] > most[0] ? most[lane] : most[0];
    }
    return most[0];
}
