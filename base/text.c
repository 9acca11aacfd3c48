#include "base/text.h"

#include <strings.h>

enum {
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATES_END = 0xe000,
    REPLACEMENT_CHARACTER = 0xfffd,
    LAST_CHARACTER = 0x10ffff,
    DOS_END_OF_FILE = 0x1a,
    DETECTION_BYTES = 256,
};

#define NO_BREAK_SPACE "\xc2\xa0"

// Without a mark, UTF-16 shows in the zero half of each ASCII character.
static Encoding detect_unmarked(Slice start) {
    size_t units = (start.size < DETECTION_BYTES ? start.size : DETECTION_BYTES) / 2;
    size_t little = 0;
    size_t big = 0;
    for (size_t i = 0; i < units; i++) {
        little += start.data[2 * i] && !start.data[2 * i + 1];
        big += !start.data[2 * i] && start.data[2 * i + 1];
    }
    if (2 * little > units) {
        return ENCODING_UTF16_LE;
    }
    return 2 * big > units ? ENCODING_UTF16_BE : ENCODING_UTF8;
}

Encoding text_detect(Slice *start) {
    static const struct {
        Slice bytes;
        Encoding encoding;
    } marks[] = {
        {{"\xef\xbb\xbf", 3}, ENCODING_UTF8},     {{"\xff\xfe\0\0", 4}, ENCODING_UTF32_LE},
        {{"\0\0\xfe\xff", 4}, ENCODING_UTF32_BE}, {{"\xff\xfe", 2}, ENCODING_UTF16_LE},
        {{"\xfe\xff", 2}, ENCODING_UTF16_BE},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        Slice mark = marks[i].bytes;
        if (start->size >= mark.size && memcmp(start->data, mark.data, mark.size) == 0) {
            *start = slice_after(*start, mark.size);
            return marks[i].encoding;
        }
    }
    return detect_unmarked(*start);
}

static char *write_character(char *out, unsigned code) {
    if (code < 0x80) {
        *out = (char)code;
        return out + 1;
    }
    if (code > LAST_CHARACTER || (code >= HIGH_SURROGATE && code < SURROGATES_END)) {
        code = REPLACEMENT_CHARACTER;
    }
    int following = 1 + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(0xff80U >> following | code >> (6 * following));
    while (following-- > 0) {
        *out++ = (char)(0x80 | (code >> (6 * following) & 0x3f));
    }
    return out;
}

void text_append_character(Buffer *out, unsigned code) {
    char *room = buffer_reserve(out, 4);
    if (room) {
        buffer_commit(out, write_character(room, code));
    }
}

static unsigned read_unit(const char *bytes, size_t width, bool big_endian) {
    unsigned unit = 0;
    for (size_t i = 0; i < width; i++) {
        unit = unit << 8 | (unsigned char)bytes[big_endian ? i : width - 1 - i];
    }
    return unit;
}

void text_transcode(Encoding encoding, Slice *input, Buffer *out) {
    if (encoding == ENCODING_UTF8) {
        buffer_append(out, input->data, input->size);
        input->size = 0;
        return;
    }
    size_t width = encoding == ENCODING_UTF16_LE || encoding == ENCODING_UTF16_BE ? 2 : 4;
    bool big_endian = encoding == ENCODING_UTF16_BE || encoding == ENCODING_UTF32_BE;
    char *end = buffer_reserve(out, input->size + input->size / 2);
    if (!end) {
        return;
    }
    while (input->size >= width) {
        unsigned code = read_unit(input->data, width, big_endian);
        size_t used = width;
        if (width == 2 && code >= HIGH_SURROGATE && code < LOW_SURROGATE) {
            if (input->size < 4) {
                break;
            }
            unsigned low = read_unit(input->data + 2, 2, big_endian);
            if (low >= LOW_SURROGATE && low < SURROGATES_END) {
                code = 0x10000 + ((code - HIGH_SURROGATE) << 10 | (low - LOW_SURROGATE));
                used = 4;
            }
        }
        end = write_character(end, code);
        *input = slice_after(*input, used);
    }
    buffer_commit(out, end);
}

static void unify_line_ends(Buffer *text) {
    char *end = memchr(text->data, '\r', text->size);
    if (!end) {
        return;
    }
    for (const char *at = end; *at; at++) {
        if (*at != '\r') {
            *end++ = *at;
        } else if (at[1] != '\n') {
            *end++ = '\n';
        }
    }
    buffer_commit(text, end);
}

static bool refuse_binary(Slice file, Error *error) {
    const char *kind = "binary data";
    if (slice_starts_with(file, "PK\3\4")) {
        kind = "a zip archive or a workbook (save a sheet as CSV)";
    } else if (slice_starts_with(file, "\x1f\x8b")) {
        kind = "gzip data";
    } else if (slice_starts_with(file, "\x93NUMPY")) {
        kind = "a NumPy array (write it with savetxt)";
    }
    return fail(error, ERROR_INVALID, "expected text, but the file holds %s", kind);
}

bool text_decode(Slice file, Buffer *text, Error *error) {
    Slice rest = file;
    text_transcode(text_detect(&rest), &rest, text);
    if (!buffer_check(text, error)) {
        return false;
    }
    if (strlen(text->data) != text->size) {
        return refuse_binary(file, error);
    }
    if (rest.size > 0) {
        return fail(error, ERROR_INVALID, "the file ends in the middle of a character");
    }
    if (text->size > 0 && text->data[text->size - 1] == DOS_END_OF_FILE) {
        buffer_commit(text, text->data + text->size - 1);
    }
    unify_line_ends(text);
    return true;
}

static bool is_ascii_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

// The bytes of the space that starts `text`, or 0.
static size_t leading_space(Slice text) {
    if (text.size > 0 && is_ascii_space(text.data[0])) {
        return 1;
    }
    return slice_starts_with(text, NO_BREAK_SPACE) ? 2 : 0;
}

static Slice skip_spaces(Slice text) {
    for (size_t space = leading_space(text); space; space = leading_space(text)) {
        text = slice_after(text, space);
    }
    return text;
}

Slice slice_trim(Slice slice) {
    slice = skip_spaces(slice);
    for (;;) {
        if (slice.size > 0 && is_ascii_space(slice.data[slice.size - 1])) {
            slice.size--;
        } else if (slice_ends_with(slice, NO_BREAK_SPACE)) {
            slice.size -= 2;
        } else {
            return slice;
        }
    }
}

Slice slice_cut(Slice *rest, char separator) {
    const char *found = rest->size ? memchr(rest->data, separator, rest->size) : NULL;
    Slice head = {rest->data, found ? (size_t)(found - rest->data) : rest->size};
    *rest = slice_after(*rest, head.size + (found != NULL));
    return head;
}

bool slice_starts_with(Slice slice, const char *prefix) {
    size_t size = strlen(prefix);
    return slice.size >= size && memcmp(slice.data, prefix, size) == 0;
}

bool slice_ends_with(Slice slice, const char *suffix) {
    size_t size = strlen(suffix);
    return slice.size >= size && memcmp(slice.data + slice.size - size, suffix, size) == 0;
}

bool slice_equals_any_case(Slice slice, const char *text) {
    return slice.size == strlen(text) && strncasecmp(slice.data, text, slice.size) == 0;
}

bool lines_next(Lines *lines, Slice *line) {
    while (lines->rest.size > 0) {
        lines->number++;
        *line = slice_trim(slice_cut(&lines->rest, '\n'));
        if (line->size > 0) {
            return true;
        }
    }
    return false;
}

bool words_next(Slice *rest, Slice *word) {
    *rest = skip_spaces(*rest);
    *word = (Slice){rest->data, 0};
    while (rest->size > 0 && !leading_space(*rest)) {
        *rest = slice_after(*rest, 1);
        word->size++;
    }
    return word->size > 0;
}
