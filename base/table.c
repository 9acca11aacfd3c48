#include "base/table.h"

#include <ctype.h>

enum {
    MAX_TITLE_LINES = 50,
};

static bool name_matches(Slice cell, const char *name) {
    size_t at = 0;
    for (;; at++, name++) {
        while (at < cell.size && !isalnum((unsigned char)cell.data[at])) {
            at++;
        }
        name += strspn(name, "_ ");
        if (at == cell.size || !*name) {
            return at == cell.size && !*name;
        }
        if (tolower((unsigned char)cell.data[at]) != tolower((unsigned char)*name)) {
            return false;
        }
    }
}

// How well one line, split in one way, serves as the header.
typedef struct {
    Table table;
    int found;
    const char *repeated; // a column that it names twice, or NULL
} Header;

static Header try_header(const Table *blank, Lines after, Slice line, char separator) {
    Header header = {.table = *blank};
    Table *table = &header.table;
    table->rows = (Rows){.lines = after, .separator = separator, .row = line};
    if (separator == ' ' && slice_starts_with(line, "#")) {
        table->rows.row = slice_after(line, 1); // as NumPy marks a header
    }
    for (Slice cell; rows_cell(&table->rows, &cell); table->width++) {
        for (int i = 0; i < table->count; i++) {
            const Column *column = &table->columns[i];
            if (name_matches(cell, column->name) ||
                (column->alias && name_matches(cell, column->alias))) {
                header.found += table->positions[i] < 0;
                header.repeated = table->positions[i] < 0 ? header.repeated : column->name;
                table->positions[i] = table->width;
            }
        }
    }
    return header;
}

static Header find_header(const Table *blank, Slice text) {
    Header best = {.table = *blank};
    Lines lines = {.rest = text};
    for (int tried = 0; tried < MAX_TITLE_LINES && lines.rest.size > 0;) {
        Slice line = slice_cut(&lines.rest, '\n');
        lines.number++;
        if (line.size == 0) {
            continue;
        }
        tried++;
        for (const char *separator = ROW_SEPARATORS; *separator; separator++) {
            Header header = try_header(blank, lines, line, *separator);
            if (header.found == blank->count) {
                return header;
            }
            best = header.found > best.found ? header : best;
        }
    }
    return best;
}

static bool refuse_headless(const Table *table, Error *error) {
    Buffer names = {0};
    for (int i = 0; i < table->count; i++) {
        buffer_printf(&names, "%s%s", i ? "," : "", table->columns[i].name);
    }
    error_set(error, ERROR_INVALID, "line 1: expected a header with the columns %s",
              buffer_slice(&names).data);
    buffer_free(&names);
    return false;
}

bool table_open(Table *table, Slice text, const Column *columns, int count, Error *error) {
    *table = (Table){.columns = columns, .count = count};
    for (int i = 0; i < count; i++) {
        table->positions[i] = -1;
    }
    if (slice_trim(text).size == 0) {
        return fail(error, ERROR_INVALID, "the file is empty");
    }
    Header header = find_header(table, text);
    if (header.found == 0) {
        return refuse_headless(table, error);
    }
    *table = header.table;
    int line = table->rows.lines.number;
    for (int i = 0; i < count; i++) {
        if (table->positions[i] < 0 && !columns[i].optional) {
            return fail(error, ERROR_INVALID, "line %d: the header has no column %s", line,
                        columns[i].name);
        }
    }
    return !header.repeated ||
           fail(error, ERROR_INVALID, "line %d: the header names %s twice", line, header.repeated);
}

bool table_split_row(Table *table, Error *error) {
    for (int i = 0; i < table->count; i++) {
        table->cells[i] = slice_of("");
    }
    int width = 0;
    for (Slice cell; rows_cell(&table->rows, &cell); width++) {
        for (int i = 0; i < table->count; i++) {
            if (table->positions[i] == width) {
                table->cells[i] = cell;
            }
        }
    }
    return width <= table->width ||
           fail(error, ERROR_INVALID, "line %d: the row has %d values, but the header has %d%s",
                table->rows.lines.number, width, table->width,
                table->rows.separator == ',' ? " (decimal commas need quotes or semicolons)" : "");
}

static bool locate(const Table *table, int column, Error *error) {
    return fail_at(error, "line %d: %s", table->rows.lines.number, table->columns[column].name);
}

bool table_number(Table *table, int column, double least, double most, double *value,
                  Error *error) {
    return rows_number(&table->rows, table->cells[column], least, most, value, error) ||
           locate(table, column, error);
}

bool table_int(Table *table, int column, int least, int most, int *value, Error *error) {
    return rows_int(&table->rows, table->cells[column], least, most, value, error) ||
           locate(table, column, error);
}
