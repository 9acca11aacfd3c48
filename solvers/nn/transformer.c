#include "solvers/nn/transformer.h"

#include <stdio.h>

PartName part_name(int layer, const char *part) {
    PartName name;
    snprintf(name.text, sizeof name.text, "encoder.%d.%s", layer, part);
    return name;
}

SelfAttention self_attention_create(Model *model, int layer, int width, int heads) {
    SelfAttention block = {.heads = heads};
    block.query = linear_create_unbiased(model, part_name(layer, "query").text, width, width);
    block.key = linear_create_unbiased(model, part_name(layer, "key").text, width, width);
    block.value = linear_create_unbiased(model, part_name(layer, "value").text, width, width);
    block.output = linear_create(model, part_name(layer, "output").text, width, width);
    return block;
}

Tensor *nn_self_attention(Tape *tape, const SelfAttention *block, Tensor *x, Tensor *key_source,
                          const Groups *groups) {
    Tensor *queries = nn_linear(tape, &block->query, x);
    Tensor *keys = nn_linear(tape, &block->key, key_source);
    Tensor *values = nn_linear(tape, &block->value, x);
    Tensor *heads = nn_attention(tape, queries, keys, values, block->heads, groups);
    return nn_linear(tape, &block->output, heads);
}

FeedForward feed_forward_create(Model *model, int layer, int width, int hidden) {
    FeedForward block;
    block.widen = linear_create(model, part_name(layer, "widen").text, width, hidden);
    block.narrow = linear_create(model, part_name(layer, "narrow").text, hidden, width);
    return block;
}

Tensor *nn_feed_forward(Tape *tape, const FeedForward *block, Tensor *x) {
    return nn_linear(tape, &block->narrow, nn_linear_relu(tape, &block->widen, x));
}
