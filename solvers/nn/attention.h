// Attention within groups: each query sees only the keys of its own group that its mask allows.
#pragma once

#include "solvers/nn/ops.h"

enum {
    MASK_WORD_BITS = 32,
    HEAD_STEP = 8,   // a head's width is a multiple of this,
    WIDTH_STEP = 16, // and the width of all heads together a multiple of this
};

typedef struct {
    Segments queries; // a group may have no queries
    Segments keys;
    // `mask_words` words a query, in which bit j allows its group's j-th key. Each query must allow
    // at least one. NULL allows all.
    const uint32_t *mask;
    int mask_words;
} Groups;

static inline int mask_words_for(int keys) {
    return (keys + MASK_WORD_BITS - 1) / MASK_WORD_BITS;
}

static inline bool mask_has(const uint32_t *mask, int key) {
    return mask[key / MASK_WORD_BITS] >> (key % MASK_WORD_BITS) & 1;
}

static inline void mask_add(uint32_t *mask, int key) {
    mask[key / MASK_WORD_BITS] |= 1U << (key % MASK_WORD_BITS);
}

static inline void mask_remove(uint32_t *mask, int key) {
    mask[key / MASK_WORD_BITS] &= ~(1U << (key % MASK_WORD_BITS));
}

// Scaled dot-product attention, with the heads side by side in the columns.
Tensor *nn_attention(Tape *tape, Tensor *queries, Tensor *keys, Tensor *values, int heads,
                     const Groups *groups);

// The allowed (query, key) pairs, query by query.
typedef struct {
    Segments of_query;
    const int *keys; // the row of each pair's key
} Pairs;

// The groups must have a mask.
Pairs nn_pairs(Tape *tape, const Groups *groups);

// A column with each pair's dot product, divided by the square root of the width.
Tensor *nn_match(Tape *tape, Tensor *queries, Tensor *keys, Pairs pairs);
