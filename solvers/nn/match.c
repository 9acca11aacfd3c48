#include "solvers/nn/attention.h"
#include "solvers/nn/simd.h"

#include <math.h>

KERNEL Pairs nn_pairs(Tape *tape, const Groups *groups) {
    if (tape->failed) {
        return (Pairs){0};
    }
    int queries = groups->queries.starts[groups->queries.count];
    size_t total = 0;
    for (size_t i = 0; i < (size_t)queries * groups->mask_words; i++) {
        total += __builtin_popcount(groups->mask[i]);
    }
    int *starts = tape_take(tape, queries + 1, sizeof *starts);
    int *keys = tape_take(tape, total, sizeof *keys);
    if (!starts || !keys) {
        return (Pairs){0};
    }
    int count = 0;
    for (int g = 0; g < groups->queries.count; g++) {
        for (int q = groups->queries.starts[g]; q < groups->queries.starts[g + 1]; q++) {
            const uint32_t *mask = groups->mask + (size_t)q * groups->mask_words;
            starts[q] = count;
            for (int w = 0; w < groups->mask_words; w++) {
                int first = groups->keys.starts[g] + w * MASK_WORD_BITS;
                for (uint32_t bits = mask[w]; bits; bits &= bits - 1) {
                    keys[count++] = first + __builtin_ctz(bits);
                }
            }
        }
    }
    starts[queries] = count;
    return (Pairs){{queries, starts}, keys};
}

KERNEL static void match_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    (void)tape;
    const Pairs *pairs = result->origin.saved;
    const Tensor *queries = result->origin.inputs[0];
    const Tensor *keys = result->origin.inputs[1];
    size_t width = keys->columns;
    float scale = 1 / sqrtf((float)width);
    for (int q = 0; q < pairs->of_query.count; q++) {
        const float *query = tensor_row(queries, q);
        for (int i = pairs->of_query.starts[q], end = pairs->of_query.starts[q + 1]; i < end; i++) {
            size_t key = pairs->keys[i] * width;
            float slope = scale * result->gradient[i];
            if (into[0]) {
                floats_add(into[0] + q * width, slope, keys->values + key, width);
            }
            if (into[1]) {
                floats_add(into[1] + key, slope, query, width);
            }
        }
    }
}

KERNEL Tensor *nn_match(Tape *tape, Tensor *queries, Tensor *keys, Pairs pairs) {
    if (tape->failed) {
        return &tape->empty;
    }
    Origin origin = {match_backward, {queries, keys}, tape_save(tape, &pairs, sizeof pairs)};
    Tensor *result = tape_result(tape, pairs.of_query.starts[pairs.of_query.count], 1, origin);
    float scale = 1 / sqrtf((float)keys->columns);
    int vectors = keys->columns / LANES;
    for (int q = 0; !tape->failed && q < pairs.of_query.count; q++) {
        const Floats *query = (const Floats *)tensor_row(queries, q);
        for (int i = pairs.of_query.starts[q]; i < pairs.of_query.starts[q + 1]; i++) {
            const Floats *key = (const Floats *)tensor_row(keys, pairs.keys[i]);
            Floats sums = {0};
            for (int v = 0; v < vectors; v++) {
                sums += query[v] * key[v];
            }
            result->values[i] = scale * lanes_sum(sums);
        }
    }
    return result;
}
