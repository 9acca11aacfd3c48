#include "base/int_list.h"

#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <limits.h>

static bool is_punctuation(char c) {
    return c != '\0' && strchr(",;|[]()\"'", c) != NULL;
}

// Takes the next run of characters between punctuation off a word.
static bool next_token(Slice *word, Slice *token) {
    while (word->size > 0 && is_punctuation(word->data[0])) {
        *word = slice_after(*word, 1);
    }
    *token = (Slice){word->data, 0};
    while (token->size < word->size && !is_punctuation(word->data[token->size])) {
        token->size++;
    }
    *word = slice_after(*word, token->size);
    return token->size > 0;
}

// As in "array(" and "dtype=int32".
static bool is_python_wrapping(Slice token, Slice after) {
    return (isalpha((unsigned char)token.data[0]) && slice_starts_with(after, "(")) ||
           slice_starts_with(token, "dtype=");
}

static bool append_token(Slice token, size_t limit, Buffer *ints, Error *error) {
    int64_t number = 0;
    if (!number_parse_int(token, &number)) {
        return fail(error, ERROR_INVALID, "'%.*s' is not a whole number", SHOWN(token));
    }
    if (number < INT_MIN || number > INT_MAX) {
        return fail(error, ERROR_INVALID, "%.*s is out of range", SHOWN(token));
    }
    if (ints->size / sizeof(int) >= limit) {
        return fail(error, ERROR_TOO_LARGE, "a list may have at most %zu numbers", limit);
    }
    int value = (int)number;
    buffer_append(ints, &value, sizeof value);
    return true;
}

bool int_list_append(Slice text, size_t limit, Buffer *ints, Error *error) {
    for (Slice word; words_next(&text, &word);) {
        for (Slice token; next_token(&word, &token);) {
            if (!is_python_wrapping(token, word) && !append_token(token, limit, ints, error)) {
                return false;
            }
        }
    }
    return buffer_check(ints, error);
}
