#include "sim/opswtw/files.h"

#include "base/csv.h"
#include "base/number.h"
#include "base/table.h"
#include "sim/opswtw/matrix_file.h"
#include "sim/solution_file.h"

#include <stdlib.h>

enum {
    CUSTNO,
    XCOORD,
    YCOORD,
    TW_LOW,
    TW_HIGH,
    PRIZE,
    MAXTIME,
    COLUMN_COUNT,
};

static const Column columns[COLUMN_COUNT] = {
    [CUSTNO] = {.name = "CUSTNO"},
    [XCOORD] = {.name = "XCOORD"},
    [YCOORD] = {.name = "YCOORD"},
    [TW_LOW] = {.name = "TW_LOW"},
    [TW_HIGH] = {.name = "TW_HIGH"},
    [PRIZE] = {.name = "PRIZE"},
    [MAXTIME] = {.name = "MAXTIME", .alias = "MAX_T"},
};

// Counts the rows of nodes, up to one too many, and leaves `*rest` at the matrix that may follow.
static int count_nodes(Rows rows, Lines *rest) {
    int count = 0;
    for (*rest = rows.lines; count <= OPSWTW_MAX_NODES && rows_next(&rows); *rest = rows.lines) {
        bool after_gap = rows.lines.number > rest->number + 1;
        if (after_gap && count > 1 && opswtw_is_matrix_header(rows, 1, count)) {
            return count;
        }
        count++;
    }
    rest->rest.size = 0;
    return count;
}

// Rows may come in any order. `line_of` remembers where each node was given.
static bool read_index(Table *table, int n, int *line_of, int *index, Error *error) {
    int line = table->rows.lines.number;
    int number = 0;
    if (!table_int(table, CUSTNO, 0, OPSWTW_MAX_NODES, &number, error)) {
        return false;
    }
    if (number == 0) {
        return fail(error, ERROR_INVALID,
                    "line %d: CUSTNO is 0, but nodes are numbered from 1, the depot", line);
    }
    if (number > n) {
        return fail(error, ERROR_INVALID,
                    "line %d: CUSTNO is %d, but the file has %d nodes; is a row missing?", line,
                    number, n);
    }
    *index = number - 1;
    if (line_of[*index]) {
        return fail(error, ERROR_INVALID, "line %d: CUSTNO %d was already given on line %d", line,
                    number, line_of[*index]);
    }
    line_of[*index] = line;
    return true;
}

static bool read_node(Table *table, OpswtwNode *node, Error *error) {
    const double far = OPSWTW_MAX_COORDINATE;
    return table_number(table, XCOORD, -far, far, &node->x, error) &&
           table_number(table, YCOORD, -far, far, &node->y, error) &&
           table_int(table, TW_LOW, 0, OPSWTW_MAX_TIME, &node->opens, error) &&
           table_int(table, TW_HIGH, 0, OPSWTW_MAX_TIME, &node->closes, error) &&
           table_number(table, PRIZE, -OPSWTW_MAX_PRIZE, OPSWTW_MAX_PRIZE, &node->prize, error) &&
           (node->opens <= node->closes ||
            fail(error, ERROR_INVALID, "line %d: TW_LOW %d is after TW_HIGH %d",
                 table->rows.lines.number, node->opens, node->closes));
}

static bool read_time_limit(Table *table, bool first, int *time_limit, Error *error) {
    int value = 0;
    if (!table_int(table, MAXTIME, 0, OPSWTW_MAX_TIME, &value, error)) {
        return false;
    }
    if (!first && value != *time_limit) {
        return fail(error, ERROR_INVALID, "line %d: MAXTIME is %d, but %d in the rows above",
                    table->rows.lines.number, value, *time_limit);
    }
    *time_limit = value;
    return true;
}

static bool read_nodes(Table *table, Opswtw *instance, Error *error) {
    int n = instance->base.n_nodes;
    int *line_of = allocate((size_t)n, sizeof *line_of, error);
    bool ok = line_of != NULL;
    for (int row = 0; ok && row < n && rows_next(&table->rows); row++) {
        int index = 0;
        ok = table_split_row(table, error) && read_index(table, n, line_of, &index, error) &&
             read_node(table, &instance->nodes[index], error) &&
             read_time_limit(table, row == 0, &instance->time_limit, error);
    }
    free(line_of);
    return ok;
}

// `appended` is what follows the nodes in their own file.
static bool read_distances(Opswtw *instance, Lines appended, Slice file, Error *error) {
    if (file.size == 0) {
        return appended.rest.size == 0 || opswtw_read_matrix(instance, appended, error);
    }
    if (appended.rest.size > 0) {
        return fail(error, ERROR_INVALID, "two distance matrices: the instance's file has its own");
    }
    Buffer text = {0};
    bool ok = text_decode(file, &text, error) &&
              opswtw_read_matrix(instance, (Lines){.rest = buffer_slice(&text)}, error);
    buffer_free(&text);
    return ok || fail_at(error, "distance matrix");
}

static Instance *read_text(Slice text, Slice matrix, Error *error) {
    Table table;
    if (!table_open(&table, text, columns, COLUMN_COUNT, error)) {
        return NULL;
    }
    Lines appended;
    int n_nodes = count_nodes(table.rows, &appended);
    if (n_nodes > OPSWTW_MAX_NODES) {
        error_set(error, ERROR_INVALID, "line %d: an instance has at most %d nodes",
                  appended.number, OPSWTW_MAX_NODES);
        return NULL;
    }
    Opswtw *instance = opswtw_create(n_nodes, error);
    if (!instance) {
        return NULL;
    }
    if (!read_nodes(&table, instance, error) ||
        !read_distances(instance, appended, matrix, error)) {
        instance_release(&instance->base);
        return NULL;
    }
    return &instance->base;
}

Instance *opswtw_read(Slice file, const InstanceOptions *options, Error *error) {
    Buffer text = {0};
    Instance *instance = NULL;
    if (text_decode(file, &text, error)) {
        instance = read_text(buffer_slice(&text), options ? options->matrix : (Slice){0}, error);
    }
    buffer_free(&text);
    return instance;
}

// Python ends a whole float in ".0".
static void write_float(Buffer *out, double value) {
    number_append(out, value);
    buffer_append_text(out, value == floor(value) ? ".0," : ",");
}

void opswtw_write(const Instance *instance, Buffer *out) {
    const Opswtw *opswtw = opswtw_of(instance);
    for (int i = 0; i < COLUMN_COUNT; i++) {
        csv_text(out, columns[i].name);
    }
    csv_end_row(out);
    for (int i = 0; i < instance->n_nodes; i++) {
        const OpswtwNode *node = &opswtw->nodes[i];
        csv_int(out, i + 1);
        write_float(out, node->x);
        write_float(out, node->y);
        csv_int(out, node->opens);
        csv_int(out, node->closes);
        write_float(out, node->prize);
        csv_int(out, opswtw->time_limit);
        csv_end_row(out);
    }
    if (opswtw->matrix) {
        buffer_append_char(out, '\n');
        opswtw_write_matrix(opswtw, out);
    }
}

bool opswtw_read_tour(const Instance *instance, Slice file, Solution *solution, Error *error) {
    (void)instance;
    return solution_read_tour(file, solution, error);
}
