// A table whose columns are found by name. Titles above the header, other columns, their order and
// the separator make no difference. Errors name the line and the column.
#pragma once

#include "base/rows.h"

enum {
    TABLE_MAX_COLUMNS = 24, // that a reader asks for; the file may have more
};

// Names match in any case, and whatever their punctuation: "TW_LOW" finds "tw low".
typedef struct {
    const char *name;
    const char *alias; // or NULL
    bool optional;
} Column;

// It borrows the text and the columns, and owns nothing.
typedef struct {
    Rows rows;
    const Column *columns;
    int count;
    int width;                        // of the header
    int positions[TABLE_MAX_COLUMNS]; // in a row; -1 for an absent column
    Slice cells[TABLE_MAX_COLUMNS];   // of the current row; empty for an absent column
} Table;

// Finds the header in decoded text.
MUST_USE bool table_open(Table *table, Slice text, const Column *columns, int count, Error *error);

// After rows_next(&table->rows): fills `cells` from that row.
MUST_USE bool table_split_row(Table *table, Error *error);

MUST_USE bool table_number(Table *table, int column, double least, double most, double *value,
                           Error *error);
MUST_USE bool table_int(Table *table, int column, int least, int most, int *value, Error *error);
