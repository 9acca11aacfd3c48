// Attention's arithmetic. A file defines SIMD_LANES and ATTENTION_KERNEL, then includes this one.
//
// The products are too small for BLAS, so a vector of queries is taken at a time, one a lane. A
// softmax then needs no sums across lanes, and a key that none of them may see costs nothing. The
// backward pass computes the weights again, which is quicker than fetching them from memory.
#pragma once

#include "solvers/nn/attention_passes.h"
#include "solvers/nn/simd.h"

#include <math.h>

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

ATTENTION_KERNEL static void block_select(Block *block, const Groups *groups, int group,
                                          int first) {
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

// Three perfect shuffles transpose a square of eight, the widest that AVX2 can shuffle.
KERNEL_PART void transpose(Eight square[EIGHT]) {
    for (int round = 0; round < 3; round++) {
        Eight next[EIGHT];
        for (int i = 0; i < EIGHT / 2; i++) {
            Eight a = square[i];
            Eight b = square[i + EIGHT / 2];
            next[2 * i] = __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
            next[2 * i + 1] = __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
        }
        for (int i = 0; i < EIGHT; i++) {
            square[i] = next[i];
        }
    }
}

ATTENTION_KERNEL static void load_columns(const Block *block, const float *matrix,
                                          Floats *columns) {
    for (int lane = 0; lane < LANES; lane += EIGHT) {
        size_t first = (size_t)(block->first + lane) * block->width;
        for (int c = 0; c < block->width; c += EIGHT) {
            Eight square[EIGHT] = {0};
            for (int i = 0; i < EIGHT; i++) {
                if (lane + i < block->queries) {
                    square[i] = *(const Eight *)(matrix + first + i * block->width + c);
                }
            }
            transpose(square);
            for (int i = 0; i < EIGHT; i++) {
                ((Eight *)&columns[c + i])[lane / EIGHT] = square[i];
            }
        }
    }
}

ATTENTION_KERNEL static void store_output(const Block *block, float *matrix, bool add) {
    for (int lane = 0; lane < block->queries; lane += EIGHT) {
        float *rows = matrix + (size_t)(block->first + lane) * block->width;
        for (int c = 0; c < block->width; c += EIGHT) {
            Eight square[EIGHT];
            for (int i = 0; i < EIGHT; i++) {
                square[i] = ((const Eight *)&block->output[c + i])[lane / EIGHT];
            }
            transpose(square);
            for (int i = 0; i < EIGHT && lane + i < block->queries; i++) {
                Eight *row = (Eight *)(rows + i * block->width + c);
                if (add) {
                    square[i] += *row;
                }
                *row = square[i];
            }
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
        Eight held[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            size_t at = (size_t)(block->first + lane) * block->width + c;
            held[lane] = lane < block->queries ? *(const Eight *)(matrix + at) : (Eight){0};
        }
        for (int j = 0; j < block->keys; j++) {
            const float *factors = (const float *)&by_key[j];
            Eight sums[2] = {0};
            for (int lane = 0; lane < LANES; lane++) {
                sums[lane % 2] += held[lane] * factors[lane];
            }
            *(Eight *)(into + block->offsets[j] + c) += sums[0] + sums[1];
        }
    }
}

// The masked softmax of the head's scores. An empty lane gets zeros.
ATTENTION_KERNEL static void weigh(const Block *block, int head, const float *keys) {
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

ATTENTION_KERNEL static void backward(const Tape *tape, const Tensor *result, float *const into[]) {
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

ATTENTION_KERNEL static void forward(const Tape *tape, Tensor *result) {
    const Attention *attention = result->origin.saved;
    const Segments *queries = &attention->groups.queries;
    Tensor *const *inputs = result->origin.inputs;
    Block block = block_create(tape, attention, result->columns);
    for (int g = 0; g < queries->count; g++) {
        for (int first = queries->starts[g]; first < queries->starts[g + 1]; first += LANES) {
            block_select(&block, &attention->groups, g, first);
            load_columns(&block, inputs[0]->values, block.query);
            for (int head = 0; head < block.width; head += block.head_width) {
                weigh(&block, head, inputs[1]->values);
                mix_keys(&block, head, block.weights, inputs[2]->values);
            }
            store_output(&block, result->values, false);
        }
    }
}
