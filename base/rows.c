#include "base/rows.h"

#include "base/number.h"

#include <ctype.h>
#include <math.h>

#define MINUS_SIGN "\xe2\x88\x92"

enum {
    MAX_NUMBER_BYTES = 100,
};

// A spreadsheet fills a short row with separators.
static Slice drop_empty_cells(Slice row, char separator) {
    for (;;) {
        while (row.size > 0 && (row.data[row.size - 1] == separator ||
                                isspace((unsigned char)row.data[row.size - 1]))) {
            row.size--;
        }
        if (!slice_ends_with(row, "\"\"") ||
            (row.size > 2 && row.data[row.size - 3] != separator)) {
            return row;
        }
        row.size -= 2;
    }
}

// The length of the text before `stop`, which does not count inside a quoted cell.
static size_t span_to(Slice text, char stop, char separator) {
    bool fresh = true; // only spaces so far in this cell
    for (size_t i = 0; i < text.size; i++) {
        char c = text.data[i];
        if (c == stop) {
            return i;
        }
        if (c == '"' && fresh) {
            const char *close = memchr(text.data + i + 1, '"', text.size - i - 1);
            i = close ? (size_t)(close - text.data) : i; // "" reopens at once
        } else if (c != ' ') {
            fresh = c == separator;
        }
    }
    return text.size;
}

static Slice take(Slice *rest, size_t size) {
    Slice head = {rest->data, size};
    *rest = slice_after(*rest, size + (size < rest->size));
    return head;
}

static Slice take_line(Rows *rows) {
    Slice start = rows->lines.rest;
    Slice line = slice_cut(&rows->lines.rest, '\n');
    rows->lines.number++;
    if (!memchr(line.data, '"', line.size)) {
        return line;
    }
    // A quoted cell may hold line ends.
    size_t first_line = line.size;
    line = take(&start, span_to(start, '\n', rows->separator));
    rows->lines.rest = start;
    for (size_t i = first_line; i < line.size; i++) {
        rows->lines.number += line.data[i] == '\n';
    }
    return line;
}

bool rows_next(Rows *rows) {
    while (rows->lines.rest.size > 0) {
        rows->row = drop_empty_cells(take_line(rows), rows->separator);
        Slice content = slice_trim(rows->row);
        bool comment = slice_starts_with(content, "#") && content.size > 1 &&
                       content.data[1] != rows->separator; // a column may be named #
        if (content.size > 0 && !comment) {
            return true;
        }
    }
    return false;
}

int rows_left(Rows rows) {
    int count = 0;
    while (rows_next(&rows)) {
        count++;
    }
    return count;
}

bool rows_cell(Rows *rows, Slice *cell) {
    if (rows->separator == ' ') {
        if (!words_next(&rows->row, cell)) {
            return false;
        }
    } else if (rows->row.size > 0) {
        *cell = slice_trim(take(&rows->row, span_to(rows->row, rows->separator, rows->separator)));
    } else {
        return false;
    }
    if (cell->size >= 2 && cell->data[0] == '"' && cell->data[cell->size - 1] == '"') {
        *cell = slice_trim((Slice){cell->data + 1, cell->size - 2});
    }
    return true;
}

int rows_width(const Rows *rows) {
    Rows ahead = *rows;
    int width = 0;
    for (Slice cell; rows_cell(&ahead, &cell);) {
        width++;
    }
    return width;
}

typedef struct {
    double value;
    char mark;      // '.', ',' or none
    bool may_group; // as in 12,345
} Numeral;

static bool looks_grouped(const char *text, const char *mark) {
    text += *text == '-' || *text == '+';
    return *text != '0' && mark - text >= 1 && mark - text <= 3 &&
           strspn(mark + 1, "0123456789") == 3 && mark[4] == '\0';
}

static bool parse_numeral(Slice cell, Numeral *numeral) {
    char text[MAX_NUMBER_BYTES + 1] = "-";
    bool minus = slice_starts_with(cell, MINUS_SIGN);
    cell = slice_after(cell, minus ? strlen(MINUS_SIGN) : 0);
    if (cell.size >= MAX_NUMBER_BYTES) {
        return false;
    }
    *(char *)mempcpy(text + minus, cell.data, cell.size) = '\0';
    *numeral = (Numeral){0};
    char *mark = strpbrk(text, ".,");
    if (mark) {
        numeral->mark = *mark;
        numeral->may_group = looks_grouped(text, mark);
        *mark = '.';
    }
    return number_parse((Slice){text, cell.size + minus}, &numeral->value);
}

static void note_mark(Rows *rows, Numeral numeral) {
    rows->uses_points |= numeral.mark == '.' && !numeral.may_group;
    rows->uses_commas |= numeral.mark == ',' && !numeral.may_group;
}

static void find_marks_ahead(Rows *rows) {
    Rows ahead = *rows;
    do {
        Numeral numeral;
        for (Slice cell; rows_cell(&ahead, &cell);) {
            if (parse_numeral(cell, &numeral)) {
                note_mark(rows, numeral);
            }
        }
    } while (rows_next(&ahead));
    rows->marks_known = true;
}

static bool is_decimal_mark(Rows *rows, char mark) {
    if (!rows->marks_known) {
        find_marks_ahead(rows);
    }
    if (mark == ',') {
        return rows->uses_commas && !rows->uses_points;
    }
    // Semicolons are the sign of a locale in which a point groups thousands.
    return !rows->uses_commas && (rows->uses_points || rows->separator != ';');
}

bool rows_number(Rows *rows, Slice cell, double least, double most, double *value, Error *error) {
    Numeral numeral;
    if (cell.size == 0) {
        return fail(error, ERROR_INVALID, "the value is missing");
    }
    if (!parse_numeral(cell, &numeral)) {
        return fail(error, ERROR_INVALID, "'%.*s' is not a number", SHOWN(cell));
    }
    note_mark(rows, numeral);
    if (numeral.may_group && !is_decimal_mark(rows, numeral.mark)) {
        return fail(error, ERROR_INVALID,
                    "'%.*s' is ambiguous: '%c' may mark decimals or thousands; save numbers "
                    "without thousands separators",
                    SHOWN(cell), numeral.mark);
    }
    *value = numeral.value + 0.0; // -0 becomes 0
    return (*value >= least && *value <= most) ||
           fail(error, ERROR_INVALID, "%.*s is not between %.15g and %.15g", SHOWN(cell), least,
                most);
}

bool rows_int(Rows *rows, Slice cell, int least, int most, int *value, Error *error) {
    double real = 0;
    if (!rows_number(rows, cell, least, most, &real, error)) {
        return false;
    }
    if (real != floor(real)) {
        return fail(error, ERROR_INVALID, "%.*s is not a whole number", SHOWN(cell));
    }
    *value = (int)real;
    return true;
}
