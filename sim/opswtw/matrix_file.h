// The `adj-` file: a distance matrix, row by origin, usually under a header row 1..n.
#pragma once

#include "base/rows.h"
#include "sim/opswtw/instance.h"

// Whether the cells left in the row are first, first + 1 and so on, `count` in all.
bool opswtw_is_matrix_header(Rows rows, int first, int count);

// Reads the rest of `lines` as the matrix of an instance that has its nodes. A matrix that equals
// the Euclidean distances is not kept, so that equal instances are stored alike.
MUST_USE bool opswtw_read_matrix(Opswtw *instance, Lines lines, Error *error);

void opswtw_write_matrix(const Opswtw *instance, Buffer *out);
