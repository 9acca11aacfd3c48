// The readers of base/: text, numbers, instants, tables and streamed JSON.
#include "base/emit.h"
#include "base/instant.h"
#include "base/int_list.h"
#include "base/number.h"
#include "base/scan.h"
#include "base/table.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

enum {
    SCANNER_CHUNK = 1 << 16,
    LIST_CAPACITY = 8,
};

static void seed_text(void) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                            "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        add_seed(encoded("\ufeffone\u00a0two\r\n\r\u00e9 \U0001f600\n\x1a", encodings[i]));
        add_seed(encoded("no \"mark\"\t\\\n", encodings[i]));
    }
}

static void require_same_in_two_pieces(Slice input) {
    Encoding encoding = text_detect(&input);
    Buffer whole = {0};
    Buffer pieces = {0};
    text_transcode(encoding, &(Slice){input.data, input.size}, &whole);
    Slice head = {input.data, input.size / 2};
    text_transcode(encoding, &head, &pieces);
    Slice tail = slice_after(input, input.size / 2 - head.size);
    text_transcode(encoding, &tail, &pieces);
    require_equal(buffer_slice(&whole), buffer_slice(&pieces));
    buffer_free(&whole);
    buffer_free(&pieces);
}

static void run_text(Slice input) {
    require_same_in_two_pieces(input);
    Buffer text = {0};
    Error error = {0};
    if (accepted(text_decode(input, &text, &error), &error)) {
        REQUIRE(strcspn(text.data, "\r") == text.size);
        Lines lines = {.rest = buffer_slice(&text)};
        for (Slice line, word; lines_next(&lines, &line);) {
            REQUIRE(words_next(&line, &word));
        }
    }
    buffer_clear(&text);
    emit_slice(&text, NULL, input); // any bytes may be quoted in a reply
    json_decref(require_json(buffer_slice(&text)));
    buffer_free(&text);
}

static void seed_number(void) {
    add_text_seed("0.30000000000000004");
    add_text_seed("-1.25e+11");
    add_text_seed("86");
    add_text_seed("array([1., np.int64(3); 1.0e+00], dtype=int32)");
}

static void run_number(Slice input) {
    double value = 0;
    bool is_number = number_parse(input, &value);
    if (is_number) {
        char text[NUMBER_ROOM];
        double again = NAN;
        REQUIRE(number_parse((Slice){text, (size_t)(number_write(text, value) - text)}, &again));
        REQUIRE(again == value);
    }
    int64_t whole = 0;
    REQUIRE(!number_parse_int(input, &whole) || (is_number && (double)whole == value));
    Buffer list = {0};
    Error error = {0};
    accepted(int_list_append(input, LIST_CAPACITY, &list, &error), &error);
    REQUIRE(list.size <= LIST_CAPACITY * sizeof(int));
    buffer_free(&list);
}

static void seed_instant(void) {
    add_text_seed("2021-07-05T23:59:59.999Z");
    add_text_seed("1970-01-01 02:00+02:00");
    add_text_seed("9999-12-31t20:29:59-0330");
}

static void run_instant(Slice input) {
    Instant instant = 0;
    Instant again = 0;
    Error error = {0};
    if (accepted(instant_parse(string_of(input), &instant, &error), &error)) {
        expect_ok(instant_parse(instant_format(instant).text, &again, &error), &error);
        REQUIRE(again == instant);
    }
}

static void seed_table(void) {
    add_text_seed("A title\n\nid,x,note\n1,2.5,'two\nlines, ''quoted'''\n# comment\n2,1.250,\n");
    add_text_seed("'ID';'Across'\r\n1;2,5;;\r\n2;1,250;''\r\n");
    add_text_seed("# id x\n1 \u22122.5\n2\t3e0\n");
}

static bool read_table(Slice text, Error *error) {
    static const Column columns[] = {
        {.name = "id"}, {.name = "x", .alias = "across"}, {.name = "note", .optional = true}};
    Table table;
    if (!table_open(&table, text, columns, COUNT_OF(columns), error)) {
        return false;
    }
    int left = rows_left(table.rows);
    for (; rows_next(&table.rows); left--) {
        int id = 0;
        double x = 0;
        if (!table_split_row(&table, error) || !table_int(&table, 0, 1, 9, &id, error) ||
            !table_number(&table, 1, -1e9, 1e9, &x, error)) {
            return false;
        }
        REQUIRE(id >= 1 && id <= 9 && fabs(x) <= 1e9);
    }
    REQUIRE(left == 0);
    return true;
}

static void run_table(Slice input) {
    Buffer text = {0};
    Error error = {0};
    accepted(text_decode(input, &text, &error) && read_table(buffer_slice(&text), &error), &error);
    buffer_free(&text);
}

static void seed_scan(void) {
    const char *text = "{\"int\": -3.0, \"list\": [1, 20.0,\n3e0], \"\\u00e9\\ud83d\\ude00\\n\": "
                       "{\"a\": [true, null, 0.5, \"b\\\"\", []]}}";
    add_seed(slice_of(text));
    add_seed(encoded(text, "UTF-16LE"));
}

// A member's first letter says how to read it. Those that are skipped become null.
static bool scan_value(Scanner *scanner, const char *key, json_t *object, Error *error) {
    int64_t whole = 0;
    int list[LIST_CAPACITY];
    int count = 0;
    json_t *value = *key == 'l' ? json_array() : *key == 'i' ? json_real(0) : json_null();
    json_object_set_new_nocheck(object, key, value);
    bool ok = *key == 'l'   ? scan_int_array(scanner, list, LIST_CAPACITY, &count, error)
              : *key == 'i' ? scan_int(scanner, &whole, error)
                            : scan_skip(scanner, error);
    json_real_set(value, (double)whole);
    for (int i = 0; i < count; i++) {
        json_array_append_new(value, json_real(list[i]));
    }
    return ok;
}

// NULL for a file that is refused.
static json_t *scan_file(Slice file) {
    Error error = {0};
    const char *key = NULL;
    json_t *object = json_object();
    Scanner scanner = {.source = unpack_open(spool_of(file), (UnpackLimits){1 << 20, 1}, &error)};
    bool ok = scanner.source && unpack_next(scanner.source, &key, &error) && key &&
              scan_object(&scanner, &error);
    while (ok && key) {
        ok = scan_member(&scanner, &key, &error) &&
             (!key || scan_value(&scanner, key, object, &error));
    }
    ok = ok && scan_end(&scanner, &error);
    scan_free(&scanner);
    unpack_close(scanner.source);
    if (!ok) {
        json_decref(object);
    }
    return ok ? object : NULL;
}

// The scanner takes more than JSON, and has limits of its own, but where both read a file they
// must agree.
static void require_same_as_jansson(Slice input, json_t *scanned) {
    json_t *tree = json_loadb(input.data, input.size, JSON_DECODE_INT_AS_REAL, NULL);
    REQUIRE(!tree || json_object_size(tree) == json_object_size(scanned));
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (tree, key, value) {
        json_t *found = json_object_get(scanned, key);
        REQUIRE(json_is_null(found) || json_equal(found, value));
    }
    json_decref(tree);
}

// Spaces in front put the end of the scanner's first chunk in the middle of the input.
static void require_same_across_chunks(Slice input, json_t *scanned) {
    Buffer padded = {0};
    buffer_printf(&padded, "%*s", SCANNER_CHUNK - (int)(input.size / 2 % SCANNER_CHUNK), "");
    buffer_append(&padded, input.data, input.size);
    json_t *again = scan_file(buffer_slice(&padded));
    REQUIRE(json_equal(again, scanned));
    json_decref(again);
    buffer_free(&padded);
}

static void run_scan(Slice input) {
    json_t *scanned = scan_file(input);
    if (scanned) {
        require_same_as_jansson(input, scanned);
    }
    if (scanned && input.data[0] == '{' && input.data[1] != '\0') {
        require_same_across_chunks(input, scanned);
    }
    json_decref(scanned);
}

const FuzzTarget base_targets[] = {
    {"text", seed_text, run_text},          {"number", seed_number, run_number},
    {"instant", seed_instant, run_instant}, {"table", seed_table, run_table},
    {"scan", seed_scan, run_scan},          {0},
};
