#include "solvers/nn/attention_passes.h"
#include "solvers/nn/simd.h"

Tensor *attention_with(const AttentionPasses *passes, Tape *tape, Tensor *queries, Tensor *keys,
                       Tensor *values, int heads, const Groups *groups) {
    Attention attention = {.groups = *groups, .heads = heads};
    for (int g = 0; !tape->failed && g < groups->keys.count; g++) {
        int count = groups->keys.starts[g + 1] - groups->keys.starts[g];
        attention.most_keys = count > attention.most_keys ? count : attention.most_keys;
    }
    size_t vectors = 3 * (size_t)(attention.most_keys + queries->columns);
    tape_reserve_scratch(tape, vectors * sizeof(Floats) + attention.most_keys * sizeof(size_t));
    const Attention *saved = tape_save(tape, &attention, sizeof attention);
    Origin origin = {passes->backward, {queries, keys, values}, saved};
    Tensor *result = tape_result(tape, queries->rows, queries->columns, origin);
    if (!tape->failed) {
        unsigned mode = denormals_flush();
        passes->forward(tape, result);
        denormals_restore(mode);
    }
    return result;
}

Tensor *nn_attention(Tape *tape, Tensor *queries, Tensor *keys, Tensor *values, int heads,
                     const Groups *groups) {
    const AttentionPasses *passes = &attention_narrow;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512vl")) {
        passes = &attention_wide;
    }
#endif
    return attention_with(passes, tape, queries, keys, values, heads, groups);
}
