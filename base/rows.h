// Rows of cells in decoded text, as spreadsheets and data frames write them.
#pragma once

#include "base/text.h"

#include <stdint.h>

// Start with {.lines = {text}, .separator = ...}. It owns nothing, so a copy is a bookmark.
typedef struct {
    Lines lines;
    char separator; // ' ' stands for any run of spaces and tabs
    Slice row;      // the cells of the current row that are not yet taken
    // Which decimal marks the rows use, looked up when a number such as 1,234 needs it.
    bool marks_known;
    bool uses_points;
    bool uses_commas;
} Rows;

// The separators that a file may use, the likeliest first.
#define ROW_SEPARATORS ";\t,| "

// Moves to the next row that has anything in it and is not a # comment. False at the end.
bool rows_next(Rows *rows);

// The number of rows after the current one.
int rows_left(Rows rows);

// Takes the row's next cell, without the spaces and quotes around it. Empty cells at the end of a
// row do not count. False when none is left.
bool rows_cell(Rows *rows, Slice *cell);

// The number of cells that are left in the row.
int rows_width(const Rows *rows);

// Reads a cell with a decimal point or comma. Refuses a mark that may as well group thousands,
// unless the other cells settle it. The caller adds the place.
MUST_USE bool rows_number(Rows *rows, Slice cell, double least, double most, double *value,
                          Error *error);

// The same for a whole number.
MUST_USE bool rows_int(Rows *rows, Slice cell, int least, int most, int *value, Error *error);
