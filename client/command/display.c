#include "client/command/display.h"

#include "base/emit.h"

#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

enum {
    MAX_COLUMNS = 16,
    GUTTER = 2,
};

typedef struct {
    const DisplayColumn *column;
    int width;
    bool numeric;
} Layout;

// Returns the width on a terminal, and prints the text too unless `stream` is NULL.
static int put_text(FILE *stream, const char *text) {
    int width = 0;
    while (text && *text) {
        wchar_t character = 0;
        size_t size = mbrtowc(&character, text, MB_CUR_MAX, &(mbstate_t){0});
        bool broken = size > MB_CUR_MAX;
        bool shown = !broken && !iswcntrl((wint_t)character);
        if (stream) {
            fwrite(shown ? text : "?", 1, shown ? size : 1, stream);
        }
        width += shown && wcwidth(character) >= 0 ? wcwidth(character) : 1;
        text += broken ? 1 : size;
    }
    return width;
}

void display_text(FILE *stream, const char *text) {
    put_text(stream, text);
}

static void format_value(Buffer *cell, const json_t *value, int decimals) {
    if (json_is_string(value)) {
        buffer_append_text(cell, json_string_value(value));
    } else if (json_is_number(value) && decimals) {
        buffer_printf(cell, "%.*f", decimals, json_number_value(value));
    } else if (json_is_true(value)) {
        buffer_append_text(cell, "yes");
    } else if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            buffer_append_text(cell, i ? ", " : "");
            format_value(cell, json_array_get(value, i), decimals);
        }
    } else if (value && !json_is_null(value) && !json_is_false(value)) {
        Buffer json = {0};
        emit_tree(&json, NULL, value);
        buffer_append(cell, json.data, json.size);
        buffer_free(&json);
    }
}

// Valid until `cell` changes.
static const char *cell_text(Buffer *cell, const json_t *row, const DisplayColumn *column) {
    buffer_clear(cell);
    format_value(cell, json_object_get(row, column->field), column->decimals);
    return buffer_slice(cell).data;
}

static int lay_out(const json_t *rows, const DisplayColumn *columns, Layout *layouts,
                   Buffer *cell) {
    int count = 0;
    for (const DisplayColumn *column = columns; column->field && count < MAX_COLUMNS; column++) {
        Layout layout = {.column = column};
        for (size_t i = 0; i < json_array_size(rows); i++) {
            const json_t *row = json_array_get(rows, i);
            int width = put_text(NULL, cell_text(cell, row, column));
            layout.width = width > layout.width ? width : layout.width;
            layout.numeric |= json_is_number(json_object_get(row, column->field));
        }
        if (layout.width) {
            int heading = (int)strlen(column->heading);
            layout.width = heading > layout.width ? heading : layout.width;
            layouts[count++] = layout;
        }
    }
    return count;
}

// A NULL row is the headings.
static void print_row(const json_t *row, const Layout *layouts, int count, Buffer *cell) {
    int owed = 0; // spaces wait for more text, so that none end a line
    for (const Layout *layout = layouts; layout < layouts + count; layout++) {
        const char *text = row ? cell_text(cell, row, layout->column) : layout->column->heading;
        int padding = layout->width - put_text(NULL, text);
        owed += layout->numeric ? padding : 0;
        if (*text) {
            printf("%*s", owed, "");
            put_text(stdout, text);
            owed = 0;
        }
        owed += GUTTER + (layout->numeric ? 0 : padding);
    }
    putchar('\n');
}

void display_table(const json_t *rows, const DisplayColumn *columns) {
    Layout layouts[MAX_COLUMNS];
    Buffer cell = {0};
    int count = lay_out(rows, columns, layouts, &cell);
    if (count) {
        print_row(NULL, layouts, count, &cell);
        for (size_t i = 0; i < json_array_size(rows); i++) {
            print_row(json_array_get(rows, i), layouts, count, &cell);
        }
    }
    buffer_free(&cell);
}

void display_record(const json_t *object, const DisplayColumn *columns) {
    Buffer cell = {0};
    int width = 0;
    for (const DisplayColumn *column = columns; column->field; column++) {
        int heading = *cell_text(&cell, object, column) ? (int)strlen(column->heading) : 0;
        width = heading > width ? heading : width;
    }
    for (const DisplayColumn *column = columns; column->field; column++) {
        const char *text = cell_text(&cell, object, column);
        if (*text) {
            printf("%-*s", width + GUTTER, column->heading);
            put_text(stdout, text);
            putchar('\n');
        }
    }
    buffer_free(&cell);
}
