#include "sim/opswtw/matrix_file.h"

#include "base/csv.h"

#include <stdlib.h>

enum {
    MAX_TITLE_ROWS = 50,
};

bool opswtw_is_matrix_header(Rows rows, int first, int count) {
    Error ignored;
    int label = first;
    rows.marks_known = true; // asked of many rows, so it must not search the file each time
    for (Slice cell; rows_cell(&rows, &cell); label++) {
        int value = 0;
        if (!rows_int(&rows, cell, label, label, &value, &ignored)) {
            return false;
        }
    }
    return label == first + count;
}

// The first cell may be a label, or the corner above the labels.
static bool is_row_of_numbers(Rows rows) {
    Slice cell;
    rows_cell(&rows, &cell);
    int numbers = 0;
    double value = 0;
    Error ignored;
    for (; rows_cell(&rows, &cell); numbers++) {
        if (!rows_number(&rows, cell, -INFINITY, INFINITY, &value, &ignored)) {
            return false;
        }
    }
    return numbers > 0;
}

// Stops at the first row of several numbers, and so finds the separator.
static bool find_first_row(Lines lines, Rows *rows, Error *error) {
    for (int title = 0; title < MAX_TITLE_ROWS; title++) {
        for (const char *separator = ROW_SEPARATORS; *separator; separator++) {
            *rows = (Rows){.lines = lines, .separator = *separator};
            Rows line = *rows;
            line.lines.rest = slice_cut(&line.lines.rest, '\n');
            if (rows_next(&line) && is_row_of_numbers(line)) {
                return true;
            }
        }
        slice_cut(&lines.rest, '\n');
        lines.number++;
    }
    return fail(error, ERROR_INVALID, "found no row of distances");
}

// pandas puts a column of labels first, unless told otherwise.
static void skip_label(Rows *rows, int n) {
    Slice label;
    if (rows_width(rows) == n + 1) {
        rows_cell(rows, &label);
    }
}

// Whether the next row starts with the distance 0, as the depot's does.
static bool depot_follows(Rows rows, int n) {
    Slice cell;
    int zero = 0;
    Error ignored;
    rows_next(&rows);
    skip_label(&rows, n);
    return rows_cell(&rows, &cell) && rows_int(&rows, cell, 0, 0, &zero, &ignored);
}

// 0..n-1 may also be the depot's distances. The rows that follow tell which.
static bool starts_with_header(Rows rows, int n) {
    rows_next(&rows);
    skip_label(&rows, n);
    return opswtw_is_matrix_header(rows, 1, n) ||
           (opswtw_is_matrix_header(rows, 0, n) &&
            (rows_left(rows) >= n || depot_follows(rows, n)));
}

static bool read_row(Rows *rows, int n, int width, int *distances, Error *error) {
    int found = rows_width(rows);
    if (found != width) {
        return fail(error, ERROR_INVALID, "the row has %d values, but the instance has %d nodes",
                    found - (width - n), n);
    }
    skip_label(rows, n);
    Slice cell;
    for (int to = 0; rows_cell(rows, &cell); to++) {
        if (!rows_int(rows, cell, 0, OPSWTW_MAX_COORDINATE, &distances[to], error)) {
            return fail_at(error, "distance to node %d", to + 1);
        }
    }
    return true;
}

// Whether the rows are one cell too wide, and that cell counts them from 0 or 1.
static bool has_labels(Rows rows, int n) {
    int labels[2] = {0};
    Error ignored;
    for (int i = 0; i < 2; i++) {
        Slice cell;
        if (!rows_next(&rows) || rows_width(&rows) != n + 1 || !rows_cell(&rows, &cell) ||
            !rows_int(&rows, cell, i, i + 1, &labels[i], &ignored)) {
            return false;
        }
    }
    return labels[1] == labels[0] + 1;
}

static bool read_rows(Opswtw *instance, Rows *rows, Error *error) {
    int n = instance->base.n_nodes;
    int width = n + has_labels(*rows, n);
    for (int from = 0; from < n; from++) {
        if (!rows_next(rows)) {
            return fail(error, ERROR_INVALID,
                        "line %d: the matrix ends after %d rows, but the instance has %d nodes",
                        rows->lines.number, from, n);
        }
        if (!read_row(rows, n, width, instance->matrix + (size_t)from * n, error)) {
            return fail_at(error, "line %d", rows->lines.number);
        }
    }
    return !rows_next(rows) ||
           fail(error, ERROR_INVALID, "line %d: the matrix has more rows than the %d nodes",
                rows->lines.number, n);
}

static void drop_if_euclidean(Opswtw *instance) {
    size_t n = (size_t)instance->base.n_nodes;
    for (size_t i = 0; i < n * n; i++) {
        if (instance->matrix[i] !=
            opswtw_euclidean(&instance->nodes[i / n], &instance->nodes[i % n])) {
            return;
        }
    }
    free(instance->matrix);
    instance->matrix = NULL;
    instance->base.bytes -= n * n * sizeof(int);
}

bool opswtw_read_matrix(Opswtw *instance, Lines lines, Error *error) {
    Rows rows;
    if (!find_first_row(lines, &rows, error) || !opswtw_add_matrix(instance, error)) {
        return false;
    }
    if (starts_with_header(rows, instance->base.n_nodes)) {
        rows_next(&rows);
    }
    if (!read_rows(instance, &rows, error)) {
        return false;
    }
    drop_if_euclidean(instance);
    return true;
}

void opswtw_write_matrix(const Opswtw *instance, Buffer *out) {
    int n = instance->base.n_nodes;
    for (int node = 1; node <= n; node++) {
        csv_int(out, node);
    }
    csv_end_row(out);
    for (int from = 0; from < n; from++) {
        for (int to = 0; to < n; to++) {
            csv_int(out, opswtw_distance(instance, from, to));
        }
        csv_end_row(out);
    }
}
