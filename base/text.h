// Text as people save it. Every reader decodes its file here first, and then sees only UTF-8 with
// "\n" between lines.
#pragma once

#include "base/buffer.h"

typedef enum {
    ENCODING_UTF8, // or any code page that extends ASCII
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32_LE,
    ENCODING_UTF32_BE,
} Encoding;

// Tells the encoding from the start of a file, and moves `*start` past any byte-order mark.
Encoding text_detect(Slice *start);

// Appends `*input` as UTF-8, and leaves in it the bytes of an unfinished character.
void text_transcode(Encoding encoding, Slice *input, Buffer *out);

// Appends one character as UTF-8. A lone surrogate becomes U+FFFD.
void text_append_character(Buffer *out, unsigned code);

// Decodes a whole file into an empty buffer, which the caller frees even after a failure. Refuses
// a file that is not text.
MUST_USE bool text_decode(Slice file, Buffer *text, Error *error);

// For quoting input in a message, cut to a readable length: fail(..., "'%.*s'", SHOWN(word)).
#define SHOWN(slice) (int)((slice).size < 40 ? (slice).size : 40), (slice).data

// Without the spaces, no-break spaces, tabs and line ends around it.
Slice slice_trim(Slice slice);

// What follows the first `count` bytes.
static inline Slice slice_after(Slice slice, size_t count) {
    return (Slice){slice.data + count, slice.size - count};
}

// Takes the text before the first `separator` off `*rest`, with the separator; or all of it.
Slice slice_cut(Slice *rest, char separator);

bool slice_starts_with(Slice slice, const char *prefix);
bool slice_ends_with(Slice slice, const char *suffix);
bool slice_equals_any_case(Slice slice, const char *text);

// A place in decoded text. Start with {.rest = text}; a copy is a bookmark.
typedef struct {
    Slice rest;
    int number; // of the line last taken, from 1
} Lines;

// Takes the next line that is not blank, trimmed. False at the end.
bool lines_next(Lines *lines, Slice *line);

// Takes the next run of characters between spaces off `*rest`. False when none is left.
bool words_next(Slice *rest, Slice *word);
