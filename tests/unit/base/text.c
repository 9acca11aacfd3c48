#include "base/text.h"

#include "base/csv.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>
#include <math.h>

Test(text, every_encoding_and_line_end_decodes_alike) {
    const char *clean = "1,2 é 東 😀\nsecond line\n\nlast";
    const char *marked = "\ufeff1,2 é 東 😀\r\nsecond line\r\rlast\x1a";
    const Slice files[] = {slice_of(clean),
                           slice_of(marked),
                           encoded(clean, "UTF-16LE"),
                           encoded(clean, "UTF-16BE"),
                           encoded(marked, "UTF-16LE"),
                           encoded(marked, "UTF-16BE"),
                           encoded(marked, "UTF-32LE"),
                           encoded(marked, "UTF-32BE")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Buffer text = {0};
        Error error;
        expect_ok(text_decode(files[i], &text, &error), &error);
        cr_assert_str_eq(text.data, clean, "file %zu", i);
        buffer_free(&text);
    }
}

static void expect_undecodable(Slice file, const char *cause) {
    Buffer text = {0};
    Error error;
    expect_error(text_decode(file, &text, &error), &error, cause);
    buffer_free(&text);
}

Test(text, a_file_that_is_not_text_is_named_for_what_it_is) {
    expect_undecodable(zipped(FILES("sheet1.xml", "1")), "a zip archive or a workbook");
    expect_undecodable(gzipped(slice_of("1")), "gzip");
    expect_undecodable((Slice){"\xff\xfe"
                               "1\0"
                               "2",
                               5},
                       "in the middle of a character");
}

Test(text, lines_keep_their_numbers_past_blank_ones) {
    Lines lines = {.rest = slice_of("\n \u00a0a\u00a0b\t\n\n  \nc")};
    Slice line;
    Slice word;
    cr_assert(lines_next(&lines, &line) && lines.number == 2);
    cr_assert(words_next(&line, &word) && slice_equals(word, "a"));
    cr_assert(words_next(&line, &word) && slice_equals(word, "b"));
    cr_assert_not(words_next(&line, &word));
    cr_assert(lines_next(&lines, &line) && lines.number == 5 && slice_equals(line, "c"));
    cr_assert_not(lines_next(&lines, &line));
}

Test(csv, text_never_becomes_a_formula_or_another_cell) {
    static const char *const cells[][2] = {
        {"=1+1", "'=1+1\n"},
        {" @SUM(A1)", "' @SUM(A1)\n"},
        {"-2", "'-2\n"},
        {"\uff1d1", "'\uff1d1\n"},
        {"\tx", "\"'\tx\"\n"},
        {"a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"\n"},
        {"東京 a-b", "東京 a-b\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        Buffer out = {0};
        csv_text(&out, cells[i][0]);
        csv_end_row(&out);
        cr_assert_str_eq(out.data, cells[i][1]);
        buffer_free(&out);
    }
}

Test(csv, empty_cells_keep_their_place_and_numbers_stay_numbers) {
    Buffer out = {0};
    csv_text(&out, NULL);
    csv_int(&out, -3);
    csv_number(&out, -0.1);
    csv_number(&out, NAN);
    csv_end_row(&out);
    cr_assert_str_eq(out.data, ",-3,-0.1,\n");
    buffer_free(&out);
}
