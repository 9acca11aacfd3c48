// Prints JSON as aligned text. Control characters never reach the terminal.
#pragma once

#include <jansson.h>
#include <stdio.h>

typedef struct {
    const char *heading;
    const char *field;
    int decimals; // of a number; with 0 it is printed in full
} DisplayColumn;

// `columns` ends with {0}. A column that is null or false in every row is left out, and so is a
// table without rows.
void display_table(const json_t *rows, const DisplayColumn *columns);

// One object, a line for each column that it has.
void display_record(const json_t *object, const DisplayColumn *columns);

// Text from elsewhere, with "?" for each control character. NULL prints nothing.
void display_text(FILE *stream, const char *text);
