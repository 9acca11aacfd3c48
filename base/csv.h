// Writes CSV (RFC 4180, with "\n" between rows) into a Buffer. Commas are automatic.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

// Text that a spreadsheet would run as a formula gets a ' before it. NULL is an empty cell.
void csv_text(Buffer *out, const char *text);

void csv_int(Buffer *out, int64_t value);

// NaN and the infinities are empty cells.
void csv_number(Buffer *out, double value);

// Ends a row of at least one cell.
void csv_end_row(Buffer *out);
