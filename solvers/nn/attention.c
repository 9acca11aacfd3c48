// The products here are too small for BLAS, so sixteen queries are taken at a time, one a lane. A
// softmax then needs no sums across lanes, and a key that none of the sixteen may see costs
// nothing. The backward pass computes the weights again, which is quicker than fetching them from
// memory.
#include "solvers/nn/attention.h"

#include "solvers/nn/simd.h"

#include <math.h>

typedef struct {
    Groups groups;
    int heads;
    int most_keys; // in a group
} Attention;

// Up to LANES queries of one group, and the scratch memory for them.
typedef struct {
    int first; // query
    int queries;
    int width;
    int head_width;
    float scale;
    int keys;         // that some query may see
    size_t *offsets;  // of each such key's row
    Ints *allowed;    // by key: all ones in the lanes that may see it
    Floats *weights;  // by key, for the current head
    Floats *slopes;   // by key: the gradient of the scores
    Floats *query;    // by column
    Floats *gradient; // by column: of the result
    Floats *output;   // by column: the result, or the gradient of the queries
} Block;

static size_t scratch_size(int keys, int width) {
    return (3 * (size_t)(keys + width)) * sizeof(Floats) + keys * sizeof(size_t);
}

static Block block_create(const Tape *tape, const Attention *attention, int width) {
    Block block = {.width = width, .head_width = width / attention->heads};
    block.scale = 1 / sqrtf((float)block.head_width);
    block.query = tape->scratch;
    block.gradient = block.query + width;
    block.output = block.gradient + width;
    block.weights = block.output + width;
    block.slopes = block.weights + attention->most_keys;
    block.allowed = (Ints *)(block.slopes + attention->most_keys);
    block.offsets = (size_t *)(block.allowed + attention->most_keys);
    return block;
}

KERNEL_PART void block_select(Block *block, const Groups *groups, int group, int first) {
    int left = groups->queries.starts[group + 1] - first;
    int first_key = groups->keys.starts[group];
    int keys = groups->keys.starts[group + 1] - first_key;
    block->first = first;
    block->queries = left < LANES ? left : LANES;
    block->keys = 0;
    for (int base = 0; base < keys; base += MASK_WORD_BITS) {
        uint32_t all = keys - base < MASK_WORD_BITS ? (1U << (keys - base)) - 1 : UINT32_MAX;
        uint32_t words[LANES] = {0};
        uint32_t seen = 0;
        for (int lane = 0; lane < block->queries; lane++) {
            size_t at = (size_t)(first + lane) * groups->mask_words + base / MASK_WORD_BITS;
            words[lane] = groups->mask ? groups->mask[at] : all;
            seen |= words[lane];
        }
        for (; seen; seen &= seen - 1) {
            int bit = __builtin_ctz(seen);
            block->allowed[block->keys] = (Ints)(*(Words *)words << (31 - bit)) >> 31;
            block->offsets[block->keys++] = (size_t)(first_key + base + bit) * block->width;
        }
    }
}

// Four perfect shuffles transpose a square of sixteen.
KERNEL_PART void transpose(Floats square[LANES]) {
#pragma GCC unroll 4
    for (int round = 0; round < 4; round++) {
        Floats next[LANES];
#pragma GCC unroll 8
        for (int i = 0; i < LANES / 2; i++) {
            Floats a = square[i];
            Floats b = square[i + LANES / 2];
            next[2 * i] = __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6,
                                                  22, 7, 23);
            next[2 * i + 1] = __builtin_shufflevector(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28,
                                                      13, 29, 14, 30, 15, 31);
        }
#pragma GCC unroll 16
        for (int i = 0; i < LANES; i++) {
            square[i] = next[i];
        }
    }
}

KERNEL_PART void load_columns(const Block *block, const float *matrix, Floats *columns) {
    const float *rows = matrix + (size_t)block->first * block->width;
    for (int c = 0; c < block->width; c += LANES) {
        for (int lane = 0; lane < LANES; lane++) {
            columns[c + lane] = lane < block->queries
                                    ? *(const Floats *)(rows + lane * block->width + c)
                                    : (Floats){0};
        }
        transpose(columns + c);
    }
}

KERNEL_PART void store_output(const Block *block, float *matrix, bool add) {
    float *rows = matrix + (size_t)block->first * block->width;
    for (int c = 0; c < block->width; c += LANES) {
        transpose(block->output + c);
        for (int lane = 0; lane < block->queries; lane++) {
            Floats *row = (Floats *)(rows + lane * block->width + c);
            if (add) {
                block->output[c + lane] += *row;
            }
            *row = block->output[c + lane];
        }
    }
}

// by_key[j] = the sum over the head's columns c of columns[c] * matrix[j][c]
KERNEL_PART void dot_keys(const Block *block, int head, const Floats *columns, const float *matrix,
                          Floats *by_key) {
    for (int c = head; c < head + block->head_width; c += HEAD_STEP) {
        Floats held[HEAD_STEP];
        for (int i = 0; i < HEAD_STEP; i++) {
            held[i] = columns[c + i];
        }
        for (int j = 0; j < block->keys; j++) {
            const float *row = matrix + block->offsets[j] + c;
            Floats sum = c == head ? (Floats){0} : by_key[j];
            for (int i = 0; i < HEAD_STEP; i++) {
                sum += held[i] * row[i];
            }
            by_key[j] = sum;
        }
    }
}

// output[c] = the sum over keys j of by_key[j] * matrix[j][c]
KERNEL_PART void mix_keys(const Block *block, int head, const Floats *by_key, const float *matrix) {
    for (int c = head; c < head + block->head_width; c += HEAD_STEP) {
        Floats sums[HEAD_STEP] = {0};
        for (int j = 0; j < block->keys; j++) {
            const float *row = matrix + block->offsets[j] + c;
            for (int i = 0; i < HEAD_STEP; i++) {
                sums[i] += by_key[j] * row[i];
            }
        }
        for (int i = 0; i < HEAD_STEP; i++) {
            block->output[c + i] = sums[i];
        }
    }
}

// into[j][c] += the sum over queries q of by_key[j][q] * matrix[q][c]
KERNEL_PART void mix_queries(const Block *block, int head, const Floats *by_key,
                             const float *matrix, float *into) {
    for (int c = head; c < head + block->head_width; c += HEAD_STEP) {
        HalfFloats held[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            size_t at = (size_t)(block->first + lane) * block->width + c;
            held[lane] =
                lane < block->queries ? *(const HalfFloats *)(matrix + at) : (HalfFloats){0};
        }
        for (int j = 0; j < block->keys; j++) {
            const float *factors = (const float *)&by_key[j];
            HalfFloats sums[2] = {0};
            for (int lane = 0; lane < LANES; lane++) {
                sums[lane % 2] += held[lane] * factors[lane];
            }
            *(HalfFloats *)(into + block->offsets[j] + c) += sums[0] + sums[1];
        }
    }
}

// The masked softmax of the head's scores. An empty lane gets zeros.
KERNEL_PART void weigh(const Block *block, int head, const float *keys) {
    const Floats lowest = (Floats){0} - 1e30F;
    Floats *weights = block->weights;
    dot_keys(block, head, block->query, keys, weights);
    Floats most = lowest;
    for (int j = 0; j < block->keys; j++) {
        Ints allowed = block->allowed[j];
        most = lanes_max(most, (Floats)(((Ints)weights[j] & allowed) | ((Ints)lowest & ~allowed)));
    }
    Floats total = (Floats){0} + 1e-30F;
    for (int j = 0; j < block->keys; j++) {
        Floats power = lanes_exp((weights[j] - most) * block->scale);
        weights[j] = (Floats)((Ints)power & block->allowed[j]);
        total += weights[j];
    }
    Floats share = 1.0F / total;
    for (int j = 0; j < block->keys; j++) {
        weights[j] *= share;
    }
}

KERNEL_PART void head_backward(const Block *block, int head, const Tensor *result,
                               float *const into[]) {
    Tensor *const *inputs = result->origin.inputs;
    weigh(block, head, inputs[1]->values);
    dot_keys(block, head, block->gradient, inputs[2]->values, block->slopes);
    Floats mean = {0};
    for (int j = 0; j < block->keys; j++) {
        mean += block->weights[j] * block->slopes[j];
    }
    for (int j = 0; j < block->keys; j++) {
        block->slopes[j] = (block->slopes[j] - mean) * block->weights[j] * block->scale;
    }
    mix_keys(block, head, block->slopes, inputs[1]->values);
    if (into[1]) {
        mix_queries(block, head, block->slopes, inputs[0]->values, into[1]);
    }
    if (into[2]) {
        mix_queries(block, head, block->weights, result->gradient, into[2]);
    }
}

KERNEL static void attention_backward(const Tape *tape, const Tensor *result, float *const into[]) {
    const Attention *attention = result->origin.saved;
    const Segments *queries = &attention->groups.queries;
    Block block = block_create(tape, attention, result->columns);
    for (int g = 0; g < queries->count; g++) {
        for (int first = queries->starts[g]; first < queries->starts[g + 1]; first += LANES) {
            block_select(&block, &attention->groups, g, first);
            load_columns(&block, result->origin.inputs[0]->values, block.query);
            load_columns(&block, result->gradient, block.gradient);
            for (int head = 0; head < block.width; head += block.head_width) {
                head_backward(&block, head, result, into);
            }
            if (into[0]) {
                store_output(&block, into[0], true);
            }
        }
    }
}

KERNEL Tensor *nn_attention(Tape *tape, Tensor *queries, Tensor *keys, Tensor *values, int heads,
                            const Groups *groups) {
    Attention attention = {.groups = *groups, .heads = heads};
    for (int g = 0; !tape->failed && g < groups->keys.count; g++) {
        int count = groups->keys.starts[g + 1] - groups->keys.starts[g];
        attention.most_keys = count > attention.most_keys ? count : attention.most_keys;
    }
    tape_reserve_scratch(tape, scratch_size(attention.most_keys, queries->columns));
    const Attention *saved = tape_save(tape, &attention, sizeof attention);
    Origin origin = {attention_backward, {queries, keys, values}, saved};
    Tensor *result = tape_result(tape, queries->rows, queries->columns, origin);
    if (tape->failed) {
        return result;
    }
    unsigned mode = denormals_flush();
    Block block = block_create(tape, &attention, result->columns);
    const int *starts = groups->queries.starts;
    for (int g = 0; g < groups->queries.count; g++) {
        for (int first = starts[g]; first < starts[g + 1]; first += LANES) {
            block_select(&block, groups, g, first);
            load_columns(&block, queries->values, block.query);
            for (int head = 0; head < block.width; head += block.head_width) {
                weigh(&block, head, keys->values);
                mix_keys(&block, head, block.weights, values->values);
            }
            store_output(&block, result->values, false);
        }
    }
    denormals_restore(mode);
    return result;
}
