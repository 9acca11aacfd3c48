// Nearly all inputs are text, and a change of bytes mostly breaks their syntax. So half of the
// mutations replace one whole word, with an awkward value or with another word of the input.
#include "sim/random/pcg32.h"
#include "tests/fuzz/fuzz.h"

#include <ctype.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

enum {
    MAX_WORD = 64,
};

static const char awkward_values[] =
    "0 1 2 3 -1 -0 0.5 1.250 1,250 1e-7 5e-324 1e308 1e999 4999 5000 5001 10000000 -10000000 "
    "1000000000 2147483647 2147483648 -2147483648 4294967295 4294967296 9007199254740993 "
    "9223372036854775807 -9223372036854775808 NaN null true false [] [[]] [1,1] {} \"\" \"x\" "
    "\"now\" \\u0000 \\ud800 \\ud83d\\ude00 %00 %ff %2F \xc2\xa0 \xe2\x88\x92 \xff";

// Coverage of this file would only slow it down.
#define UNTRACED __attribute__((no_sanitize("coverage")))

UNTRACED static bool is_in_word(char c) {
    return isalnum((unsigned char)c) || c == '.' || c == '-' || c == '_';
}

// The word at or after a random place. It may be empty, and half the time it has its quotes.
UNTRACED static Slice random_word(Slice text, Pcg32 *rng) {
    size_t start = pcg32_below(rng, (uint32_t)text.size);
    while (start < text.size && !is_in_word(text.data[start])) {
        start++;
    }
    size_t end = start;
    while (start > 0 && is_in_word(text.data[start - 1])) {
        start--;
    }
    while (end < text.size && is_in_word(text.data[end])) {
        end++;
    }
    bool quoted = start > 0 && end < text.size && text.data[start - 1] == '"' &&
                  text.data[end] == '"' && pcg32_below(rng, 2);
    return (Slice){text.data + start - quoted, end - start + (quoted ? 2 : 0)};
}

UNTRACED static Slice random_awkward_value(Pcg32 *rng) {
    static Slice values[sizeof awkward_values / 2];
    static uint32_t count;
    if (count == 0) {
        for (Slice rest = slice_of(awkward_values); rest.size > 0;) {
            values[count++] = slice_cut(&rest, ' ');
        }
    }
    return values[pcg32_below(rng, count)];
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    Pcg32 rng = pcg32_seeded(seed, 0);
    if (size == 0 || pcg32_below(&rng, 2)) {
        return LLVMFuzzerMutate(data, size, room);
    }
    Slice text = {(const char *)data, size};
    Slice old = random_word(text, &rng);
    Slice word = pcg32_below(&rng, 3) ? random_awkward_value(&rng) : random_word(text, &rng);
    if (word.size > MAX_WORD || size - old.size + word.size > room) {
        return LLVMFuzzerMutate(data, size, room);
    }
    char copy[MAX_WORD];
    memcpy(copy, word.data, word.size);
    size_t at = (size_t)(old.data - text.data);
    memmove(data + at + word.size, data + at + old.size, size - at - old.size);
    memcpy(data + at, copy, word.size);
    return size - old.size + word.size;
}
