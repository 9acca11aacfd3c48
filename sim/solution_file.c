#include "sim/solution_file.h"

#include "base/int_list.h"
#include "base/text.h"

#include <ctype.h>

#define TITLE_PUNCTUATION "\",; \t"

typedef struct {
    Buffer text;
    Lines lines;
    Buffer route;  // int: the route being read
    int depth;     // of the square brackets that are open
    int pairs;     // lines that hold their own position and one node, as pandas writes a column
    bool numbered; // whether every line so far does
    int title;     // the line of the first title, or 0
    Solution *solution;
} SolutionReader;

static Route route_of(const Buffer *ints) {
    return (Route){(const int *)ints->data, (int)(ints->size / sizeof(int))};
}

static bool is_at_start(const SolutionReader *reader) {
    return reader->route.size == 0 && solution_route_count(reader->solution) == 0;
}

static bool has_two_numbers_in_a_row(Slice line) {
    for (size_t i = 0; i < line.size; i++) {
        size_t next = i + 1;
        while (next < line.size && strchr(",; \t", line.data[next])) {
            next++;
        }
        if (isdigit((unsigned char)line.data[i]) && next > i + 1 && next < line.size &&
            isdigit((unsigned char)line.data[next])) {
            return true;
        }
        i = next - 1;
    }
    return false;
}

// What pandas, R or a spreadsheet writes where a number is missing. To skip it as a title or a
// comment would be to lose a node.
static bool starts_with_missing_value(Slice line) {
    static const char *const words[] = {
        "NaN",  "NA",    "N/A",     "None",    "null",   "inf",   "Infinity",
        "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
    };
    Slice word = {line.data, 0};
    while (word.size < line.size && !strchr(TITLE_PUNCTUATION, line.data[word.size])) {
        word.size++;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (slice_equals_any_case(word, words[i])) {
            return true;
        }
    }
    return false;
}

// In any script. In UTF-8, these three lead bytes start the minus sign, wide digits and invisible
// marks, which may all be part of a number.
static bool starts_with_letter(Slice line) {
    unsigned char first = (unsigned char)line.data[0];
    bool symbol = (first == 0xc2 || first == 0xe2 || first == 0xef) && line.size > 1 &&
                  (line.data[1] & 0xc0) == 0x80;
    return isalpha(first) || (first >= 0x80 && !symbol);
}

static Slice skip_punctuation(Slice line) {
    while (line.size > 0 && strchr(TITLE_PUNCTUATION, line.data[0])) {
        line = slice_after(line, 1);
    }
    return line;
}

static Slice without_comment(Slice line) {
    const char *hash = memchr(line.data, '#', line.size);
    if (!hash || starts_with_missing_value(slice_after(line, (size_t)(hash - line.data)))) {
        return line;
    }
    return slice_cut(&line, '#');
}

// Words that cannot be a route with a label, or the header that pandas gives an unnamed column.
static bool is_title(Slice line) {
    if (slice_equals(line, ",0")) {
        return true;
    }
    line = skip_punctuation(line);
    return line.size > 0 && starts_with_letter(line) && !starts_with_missing_value(line) &&
           !memchr(line.data, '[', line.size) && !has_two_numbers_in_a_row(line);
}

static bool end_route(SolutionReader *reader, Error *error) {
    bool ok = reader->route.size == 0 ||
              solution_add_route(reader->solution, route_of(&reader->route), error);
    buffer_clear(&reader->route);
    return ok;
}

static bool add_numbers(SolutionReader *reader, Slice text, Error *error) {
    for (size_t i = 0; i < text.size; i++) {
        reader->depth += (text.data[i] == '[') - (text.data[i] == ']');
    }
    return int_list_append(text, SOLUTION_MAX_NODES, &reader->route, error);
}

static bool add_tour_line(SolutionReader *reader, Slice line, Error *error) {
    int before = route_of(&reader->route).length;
    if (!add_numbers(reader, line, error)) {
        return false;
    }
    Route all = route_of(&reader->route);
    if (all.length > before) {
        reader->numbered &= all.length == before + 2 && all.nodes[before] == reader->pairs++;
    }
    return true;
}

// A route ends at its closing bracket or, outside brackets, with its line.
static bool add_routes_line(SolutionReader *reader, Slice line, Error *error) {
    while (line.size > 0) {
        const char *bracket = memchr(line.data, ']', line.size);
        size_t size = bracket ? (size_t)(bracket + 1 - line.data) : line.size;
        if (!add_numbers(reader, (Slice){line.data, size}, error) ||
            ((bracket || reader->depth == 0) && !end_route(reader, error))) {
            return false;
        }
        line = slice_after(line, size);
    }
    return true;
}

static void drop_line_numbers(Buffer *route) {
    int *nodes = (int *)route->data;
    size_t count = route->size / sizeof(int) / 2;
    for (size_t i = 0; i < count; i++) {
        nodes[i] = nodes[2 * i + 1];
    }
    buffer_commit(route, (char *)(nodes + count));
}

typedef bool LineReader(SolutionReader *reader, Slice line, Error *error);

static bool read_lines(SolutionReader *reader, LineReader *add_line, Error *error) {
    for (Slice line; lines_next(&reader->lines, &line);) {
        line = without_comment(line);
        if (is_at_start(reader) && is_title(line)) {
            reader->title = reader->title ? reader->title : reader->lines.number;
        } else if (!add_line(reader, line, error)) {
            return fail_at(error, "line %d", reader->lines.number);
        }
    }
    if (reader->depth != 0) {
        return fail(error, ERROR_INVALID,
                    "line %d: the brackets do not match; is the file cut off?",
                    reader->lines.number);
    }
    if (is_at_start(reader)) {
        return reader->title ? fail(error, ERROR_INVALID,
                                    "line %d: expected node numbers, found text", reader->title)
                             : fail(error, ERROR_INVALID, "the file is empty: it lists no nodes");
    }
    if (reader->numbered && reader->pairs > 1) {
        drop_line_numbers(&reader->route);
    }
    return end_route(reader, error);
}

static bool read_file(Slice file, LineReader *add_line, Solution *solution, Error *error) {
    SolutionReader reader = {.numbered = true, .solution = solution};
    bool ok = text_decode(file, &reader.text, error);
    reader.lines.rest = buffer_slice(&reader.text);
    ok = ok && read_lines(&reader, add_line, error);
    buffer_free(&reader.text);
    buffer_free(&reader.route);
    return ok;
}

bool solution_read_tour(Slice file, Solution *solution, Error *error) {
    return read_file(file, add_tour_line, solution, error);
}

bool solution_read_routes(Slice file, Solution *solution, Error *error) {
    return read_file(file, add_routes_line, solution, error);
}
