#include "solvers/learning/recurrent.h"

#include <math.h>

enum {
    PART_MOVES = 192,
};

// The network's outputs at one leg.
typedef struct {
    Pairs pairs;
    Tensor *encoded; // a row a move
    LstmState tours; // a row a situation
    Tensor *logits;
} Leg;

typedef struct {
    Tensor *places; // the static half of each embedding
    Leg last;
} Memory;

static RecurrentLayer layer_create(Model *model, const Shape *shape, int index) {
    RecurrentLayer layer;
    layer.attention = self_attention_create(model, index, shape->width, shape->heads);
    layer.attended = layer_norm_create(model, part_name(index, "attended").text, shape->width);
    layer.feed = feed_forward_create(model, index, shape->width, shape->hidden);
    layer.fed = layer_norm_create(model, part_name(index, "fed").text, shape->width);
    return layer;
}

void recurrent_build(Network *network, const Features *features) {
    RecurrentNetwork *self = (RecurrentNetwork *)network;
    Model *model = &network->model;
    int width = network->shape.width;
    self->features = features;
    self->static_embedding = linear_create(model, "static", features->static_count, width / 2);
    self->dynamic_embedding = linear_create(model, "dynamic", features->dynamic_count, width / 2);
    for (int i = 0; i < network->shape.layers; i++) {
        self->layers[i] = layer_create(model, &network->shape, i);
    }
    float spread = 1 / sqrtf((float)width);
    self->sequence = lstm_create(model, "sequence", width, width);
    self->first_state.hidden = model_parameter(model, "sequence", "hidden", 1, width, 0, spread);
    self->first_state.cell = model_parameter(model, "sequence", "cell", 1, width, 0, spread);
    self->pointer_place = linear_create_unbiased(model, "pointer.place", width, width);
    self->pointer_tour = linear_create(model, "pointer.tour", width, width);
    // Small, so that the first policy is nearly uniform and explores.
    self->pointer_score.weight =
        model_parameter(model, "pointer.score", "weight", width, 1, 0, spread / 10);
}

void *recurrent_encode(const Network *network, Tape *tape, const Map *maps, int map_count) {
    const RecurrentNetwork *self = (const RecurrentNetwork *)network;
    Segments rows = map_segments(tape, maps, map_count);
    if (tape->failed) {
        return NULL;
    }
    Tensor *inputs = nn_input(tape, rows.starts[map_count], self->features->static_count, NULL);
    for (int m = 0; !tape->failed && m < map_count; m++) {
        self->features->describe_map(&maps[m], tensor_row(inputs, rows.starts[m]));
    }
    Memory memory = {.places = nn_tanh(tape, nn_linear(tape, &self->static_embedding, inputs))};
    return tape_save(tape, &memory, sizeof memory);
}

static Tensor *embed(const RecurrentNetwork *self, const Memory *memory, Tape *tape,
                     const Moves *moves) {
    const int *starts = moves->pairs.of_query.starts;
    Tensor *inputs = tape_result(tape, moves->count, self->features->dynamic_count, (Origin){0});
    for (int s = 0; !tape->failed && s < moves->frontier.count; s++) {
        self->features->describe_moves(moves, s, tensor_row(inputs, starts[s]));
    }
    Tensor *dynamic = nn_tanh(tape, nn_linear(tape, &self->dynamic_embedding, inputs));
    return nn_join(tape, nn_gather(tape, memory->places, moves->pairs.keys, moves->count), dynamic);
}

static Tensor *transform(const RecurrentNetwork *self, Tape *tape, Tensor *x, Tensor *before,
                         const Groups *groups) {
    const Shape *shape = &self->base.shape;
    float dropout = self->base.dropout;
    for (int i = 0; i < shape->layers; i++) {
        const RecurrentLayer *layer = &self->layers[i];
        Tensor *attended =
            nn_self_attention(tape, &layer->attention, x, shape->recursion ? before : x, groups);
        x = nn_layer_norm(tape, &layer->attended, nn_dropout(tape, attended, dropout), x);
        Tensor *fed = nn_feed_forward(tape, &layer->feed, x);
        x = nn_layer_norm(tape, &layer->fed, nn_dropout(tape, fed, dropout), x);
    }
    return x;
}

// Where things were at the leg before. A place never reopens, so each one has a row there.
typedef struct {
    int *moves;   // for each move, the row of the parent's move to the same place
    int *chosen;  // for each situation, the row of the move that led to it
    int *parents; // for each situation
} Ancestry;

static Ancestry trace(Tape *tape, const Pairs *before, const Moves *moves) {
    const Frontier *frontier = &moves->frontier;
    const int *starts = moves->pairs.of_query.starts;
    Ancestry rows = {.moves = tape_take(tape, moves->count, sizeof(int)),
                     .chosen = tape_take(tape, frontier->count, sizeof(int)),
                     .parents = tape_take(tape, frontier->count, sizeof(int))};
    for (int s = 0; !tape->failed && s < frontier->count; s++) {
        const Situation *situation = &frontier->situations[s];
        int parent = situation->parent < 0 ? s : situation->parent;
        int at = moves->groups.keys.starts[situation->map] + situation->at;
        int move = starts[s];
        rows.parents[s] = situation->parent < 0 ? 0 : parent;
        for (int row = before->of_query.starts[parent]; row < before->of_query.starts[parent + 1];
             row++) {
            if (before->keys[row] == at) {
                rows.chosen[s] = row;
            }
            if (move < starts[s + 1] && before->keys[row] == moves->pairs.keys[move]) {
                rows.moves[move++] = row;
            }
        }
    }
    return rows;
}

static Leg take_leg(const RecurrentNetwork *self, const Memory *memory, Tape *tape,
                    const Moves *moves) {
    Segments options = moves->pairs.of_query;
    Groups groups = self->base.shape.look_ahead ? look_ahead_groups(tape, moves)
                                                : (Groups){.queries = options, .keys = options};
    Tensor *embedded = embed(self, memory, tape, moves);
    Leg last = memory->last;
    if (moves->frontier.situations[0].parent < 0) {
        // An extra pass starts the recursion.
        Tensor *encoded = transform(self, tape, embedded, embedded, &groups);
        last = (Leg){.pairs = moves->pairs, .encoded = encoded, .tours = self->first_state};
    }
    Ancestry rows = trace(tape, &last.pairs, moves);
    Tensor *here = nn_gather(tape, last.encoded, rows.chosen, options.count);
    LstmState tours = nn_lstm_gather(tape, last.tours, rows.parents, options.count);
    Tensor *before = nn_gather(tape, last.encoded, rows.moves, moves->count);
    Leg leg = {.pairs = moves->pairs};
    leg.encoded = transform(self, tape, embedded, before, &groups);
    leg.tours = nn_lstm(tape, &self->sequence, here, tours);

    Tensor *places = nn_linear(tape, &self->pointer_place, leg.encoded);
    Tensor *queries = nn_linear(tape, &self->pointer_tour, leg.tours.hidden);
    Tensor *mixed = nn_tanh(tape, nn_spread(tape, places, queries, options));
    leg.logits = clip_logits(tape, nn_linear(tape, &self->pointer_score, mixed));
    return leg;
}

static void paste(Tensor *into, int row, const Tensor *from) {
    memcpy(tensor_row(into, row), from->values, tensor_size(from) * sizeof(float));
}

// The same a few situations at a time, which keeps every step in between within the cache.
static Leg infer_leg(const RecurrentNetwork *self, const Memory *memory, Tape *tape,
                     const Moves *moves) {
    const int *starts = moves->pairs.of_query.starts;
    int width = self->base.shape.width;
    int count = moves->frontier.count;
    Leg leg = {.pairs = moves->pairs,
               .encoded = tape_result(tape, moves->count, width, (Origin){0}),
               .tours.hidden = tape_result(tape, count, width, (Origin){0}),
               .tours.cell = tape_result(tape, count, width, (Origin){0}),
               .logits = tape_result(tape, moves->count, 1, (Origin){0})};
    Tape scratch = {0};
    for (int first = 0, end = 1; !tape->failed && first < count; first = end++) {
        while (end < count && starts[end + 1] - starts[first] <= PART_MOVES) {
            end++;
        }
        tape_clear(&scratch);
        Frontier frontier = frontier_part(&moves->frontier, first, end - first);
        Moves some = frontier_moves(&scratch, &frontier);
        Leg part = take_leg(self, memory, &scratch, &some);
        tape->failed = scratch.failed;
        if (!tape->failed) {
            paste(leg.encoded, starts[first], part.encoded);
            paste(leg.tours.hidden, first, part.tours.hidden);
            paste(leg.tours.cell, first, part.tours.cell);
            paste(leg.logits, starts[first], part.logits);
        }
    }
    tape_free(&scratch);
    return leg;
}

Tensor *recurrent_weigh(const Network *network, void *state, Tape *tape, const Moves *moves) {
    const RecurrentNetwork *self = (const RecurrentNetwork *)network;
    Memory *memory = state;
    memory->last = (tape->gradients ? take_leg : infer_leg)(self, memory, tape, moves);
    return memory->last.logits;
}
