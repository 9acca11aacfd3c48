// A board as JSON and as CSV. Both come from one list of columns, so they cannot disagree.
#include "base/csv.h"
#include "base/emit.h"
#include "sim/referee/board.h"

#include <inttypes.h>
#include <stdio.h>

// How a format writes each type of cell.
typedef struct {
    void (*text)(Buffer *out, const char *column, const char *value);
    void (*integer)(Buffer *out, const char *column, int64_t value);
    void (*number)(Buffer *out, const char *column, double value);
    void (*flag)(Buffer *out, const char *column, bool value);
} Cells;

static void write_columns(const Standing *standing, const Cells *cells, Buffer *out) {
    const Submission *submission = standing->submission;
    cells->integer(out, "rank", standing->rank);
    cells->text(out, "team", submission->team);
    cells->number(out, "score", submission->result.score);
    cells->number(out, "stderr", submission->result.standard_error);
    cells->integer(out, "covered", submission->result.covered);
    cells->integer(out, "submission", submission->id);
    cells->number(out, "covered_score", submission->result.covered_score);
    cells->integer(out, "team_id", submission->team_id);
    cells->text(out, "submitted_at", instant_format(submission->submitted_at).text);
    cells->integer(out, "submissions", submission->team_submissions);
    cells->flag(out, "tied_with_next", standing->tied_with_next);
    cells->number(out, "gap_percent", standing->gap_percent);
    cells->number(out, "bound_gap", standing->bound_gap);
    cells->flag(out, "beyond_bound", standing->beyond_bound);
}

void board_emit(const Board *board, Buffer *out) {
    static const Cells json = {emit_string, emit_int, emit_number, emit_bool};
    const Competition *competition = board->competition;
    emit_string(out, "competition", competition->id);
    emit_bool(out, "minimised", competition->problem->minimised);
    emit_int(out, "precision", competition->precision);
    emit_string(out, "counts", counts_names[competition->counts]);
    emit_int(out, "instance_count", board->instance_count);
    emit_number(out, "best_known", board->best_known);
    emit_number(out, "bound", board->bound);
    emit_array(out, "entries");
    for (int i = 0; i < board->count; i++) {
        emit_object(out, NULL);
        write_columns(&board->standings[i], &json, out);
        result_emit_sizes(&board->standings[i].submission->result, out);
        emit_object_end(out);
    }
    emit_array_end(out);
    competition_emit_references(competition, out);
}

// A CSV's first row takes each cell's column, and the others its value.
#define DEFINE_CSV_CELL(name, Type, write_value)                              \
    static void name##_heading(Buffer *out, const char *column, Type value) { \
        (void)value;                                                          \
        csv_text(out, column);                                                \
    }                                                                         \
    static void name##_value(Buffer *out, const char *column, Type value) {   \
        (void)column;                                                         \
        write_value(out, value);                                              \
    }

static void csv_flag(Buffer *out, bool value) {
    csv_text(out, value ? "true" : "false");
}

DEFINE_CSV_CELL(text, const char *, csv_text)
DEFINE_CSV_CELL(integer, int64_t, csv_int)
DEFINE_CSV_CELL(number, double, csv_number)
DEFINE_CSV_CELL(flag, bool, csv_flag)

static void write_csv_row(const Standing *standing, const Cells *cells, Buffer *out) {
    const Result *result = &standing->submission->result;
    write_columns(standing, cells, out);
    for (int i = 0; i < result->size_count; i++) {
        char column[32];
        snprintf(column, sizeof column, "score_%" PRId64, result->sizes[i].n_nodes);
        cells->number(out, column, result->sizes[i].score);
    }
    csv_end_row(out);
}

void board_write_csv(const Board *board, Buffer *out) {
    static const Cells headings = {text_heading, integer_heading, number_heading, flag_heading};
    static const Cells values = {text_value, integer_value, number_value, flag_value};
    const Standing blank = {.submission = &(Submission){0}};
    write_csv_row(board->count ? &board->standings[0] : &blank, &headings, out);
    for (int i = 0; i < board->count; i++) {
        write_csv_row(&board->standings[i], &values, out);
    }
}
