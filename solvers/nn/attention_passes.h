// Between nn_attention and its kernels. They are compiled for two widths of vector, because GCC's
// code for sixteen lanes on AVX2 takes more than twice as long as its code for eight.
#pragma once

#include "solvers/nn/attention.h"

// The result's Origin.saved.
typedef struct {
    Groups groups;
    int heads;
    int most_keys; // in a group
} Attention;

// Both need scratch memory for three vectors a key, three a column, and a size_t a key.
typedef struct {
    void (*forward)(const Tape *tape, Tensor *result);
    Backward *backward;
} AttentionPasses;

extern const AttentionPasses attention_wide; // needs AVX-512 on x86-64
extern const AttentionPasses attention_narrow;

// nn_attention with a given kernel.
Tensor *attention_with(const AttentionPasses *passes, Tape *tape, Tensor *queries, Tensor *keys,
                       Tensor *values, int heads, const Groups *groups);
