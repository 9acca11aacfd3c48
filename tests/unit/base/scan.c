#include "base/scan.h"

#include "tests/support/http.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

// Reads an object, and prints each key with the array of "a" or with nothing.
static bool outline(Slice json, Buffer *out, Error *error) {
    Unpacker *source = unpack_open(spooled(json), (UnpackLimits){1 << 24, 1}, error);
    Scanner scanner = {.source = source};
    const char *key = "";
    bool ok = scan_object(&scanner, error);
    while (ok && (ok = scan_member(&scanner, &key, error)) && key) {
        buffer_printf(out, "<%s>", key);
        int values[8];
        int count = 0;
        ok = strcmp(key, "a") == 0 ? scan_int_array(&scanner, values, 8, &count, error)
                                   : scan_skip(&scanner, error);
        for (int i = 0; i < count; i++) {
            buffer_printf(out, " %d", values[i]);
        }
    }
    ok = ok && scan_end(&scanner, error);
    scan_free(&scanner);
    unpack_close(source);
    return ok;
}

#define DOCUMENT                                           \
    "\"skip\": {\"x\": [1, -2.5e3, [], {}, null, NaN, "    \
    "\"]\\\"}\"]},\r\n\t\"\\u00e9\\ud83d\\ude00\\n😀\":" \
    " true, \"a\": [1,22 , 3.0,-4,\n5e0, 1000000000, 7.00]}"
#define OUTLINE "<skip><é😀\n😀><a> 1 22 3 -4 5 1000000000 7"

Test(scan, a_chunk_may_end_anywhere_in_any_encoding) {
    static const struct {
        const char *name;
        int chunk; // in characters
    } encodings[] = {{"UTF-8", 1 << 16}, {"UTF-16LE", 1 << 15}};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        for (int back = 0; back < (int)sizeof DOCUMENT + 5; back++) {
            Slice json = encoded(text_of("\ufeff{%*s%s", encodings[i].chunk - back, "", DOCUMENT),
                                 encodings[i].name);
            Buffer out = {0};
            Error error;
            expect_ok(outline(json, &out, &error), &error);
            cr_assert_str_eq(out.data, OUTLINE);
            buffer_free(&out);
        }
    }
}

static void expect_refused(Slice json, const char *cause) {
    Buffer out = {0};
    Error error;
    expect_error(outline(json, &out, &error), &error, cause);
    buffer_free(&out);
}

Test(scan, no_part_of_a_document_passes_for_the_whole) {
    Slice whole = slice_of("{" DOCUMENT);
    for (size_t size = 1; size < whole.size; size++) {
        expect_refused((Slice){whole.data, size}, "expected");
    }
}

Test(scan, a_fault_is_placed_by_line_and_column) {
    const char *const cases[][2] = {
        {"", "the file is empty"},
        {"[1]", "line 1, column 1: expected a JSON object, found '[1]'"},
        {"{\n \"a\": [1 2]}", "line 2, column 10: expected ',' or ']'"},
        {"{\"a\": [1,]}", "column 10: expected a whole number"},
        {"{\"a\": [1.05]}", "expected a whole number, found '1.05"},
        {"{\"a\": [\"1\"]}", "expected a whole number"},
        {"{\"a\": [4294967297]}", "4294967297 is out of range"},
        {"{\"a\": [1,2,3,4,5,6,7,8,9]}", "more than 8 entries"},
        {"{'a': []}", "a name in double quotes"},
        {"{\"b\": 1,}", "a name in double quotes"},
        {"{\"a\\u0000\": 1}", "a valid escape"},
        {"{} {}", "column 4: expected the end of the file"},
        {text_of("{\"%2000s\": 1}", ""), "longer than 1024 bytes"},
        {text_of("{\"b\": %s", replaced(text_of("%100s", ""), " ", "[")), "nested more than 64"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refused(slice_of(cases[i][0]), cases[i][1]);
    }
}
