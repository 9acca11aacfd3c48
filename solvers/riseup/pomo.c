#include "solvers/riseup/pomo.h"

#include "solvers/nn/transformer.h"

#include <math.h>

enum {
    DEPOT_INPUTS = 2,
    PLACE_INPUTS = 5,
    EXTRA_PLACE_INPUTS = 4,
    LEG_INPUTS = 6,
};

static const float unit = 100; // of length and time

typedef struct {
    SelfAttention attention;
    BatchNorm attended;
    FeedForward feed;
    BatchNorm fed;
} Layer;

typedef struct {
    Network base;
    Linear embedding; // the depot and the customers have input columns of their own
    Layer layers[TRANSFORMER_MAX_LAYERS];
    Linear query_of_map;
    Linear query_of_place;
    Linear query_of_time;
    Linear glimpse_key;
    Linear glimpse_value;
    Linear glimpse_output;
    Linear leg; // with extra inputs
} Pomo;

static int input_count(const Shape *shape) {
    return 1 + DEPOT_INPUTS + PLACE_INPUTS + (shape->extra_inputs ? EXTRA_PLACE_INPUTS : 0);
}

static Layer layer_create(Model *model, const Shape *shape, int index) {
    Layer layer;
    layer.attention = self_attention_create(model, index, shape->width, shape->heads);
    layer.attended = batch_norm_create(model, part_name(index, "attended").text, shape->width);
    layer.feed = feed_forward_create(model, index, shape->width, shape->hidden);
    layer.fed = batch_norm_create(model, part_name(index, "fed").text, shape->width);
    return layer;
}

static void build(Network *network) {
    Pomo *self = (Pomo *)network;
    Model *model = &network->model;
    int width = network->shape.width;
    self->embedding = linear_create(model, "embedding", input_count(&network->shape), width);
    for (int i = 0; i < network->shape.layers; i++) {
        self->layers[i] = layer_create(model, &network->shape, i);
    }
    self->query_of_map = linear_create_unbiased(model, "query.map", width, width);
    self->query_of_place = linear_create_unbiased(model, "query.place", width, width);
    self->query_of_time = linear_create_unbiased(model, "query.time", 1, width);
    self->glimpse_key = linear_create_unbiased(model, "glimpse.key", width, width);
    self->glimpse_value = linear_create_unbiased(model, "glimpse.value", width, width);
    // Small, so that the first policy is nearly uniform and explores.
    float spread = 0.1F / sqrtf((float)width);
    self->glimpse_output.weight =
        model_parameter(model, "glimpse.output", "weight", width, width, 0, spread);
    self->glimpse_output.bias = model_parameter(model, "glimpse.output", "bias", 1, width, 0, 0);
    if (network->shape.extra_inputs) {
        self->leg.weight = model_parameter(model, "leg", "weight", LEG_INPUTS, 1, 0, 0);
    }
}

// From the middle of the day.
static float time_input(const Map *map, float time) {
    return (time - map->limit / 2) / unit;
}

// Both axes have one scale, so that all eight symmetries keep distances.
static void describe_position(const Map *map, const Place *place, float *row) {
    bool swapped = map->symmetry & 4;
    row[swapped] = (place->x - 100) * (map->symmetry & 1 ? -2 : 2) / unit;
    row[!swapped] = (place->y - 25) * (map->symmetry & 2 ? -2 : 2) / unit;
}

static void describe_place(const Shape *shape, const Map *map, int index, float *row) {
    const Place *place = &map->places[index];
    if (index == 0) {
        row[0] = 1;
        describe_position(map, place, row + 1);
        return;
    }
    row += 1 + DEPOT_INPUTS;
    describe_position(map, place, row);
    row[2] = time_input(map, place->opens);
    row[3] = time_input(map, fminf(place->closes, map->limit));
    row[4] = 4 * place->prize - 2;
    if (shape->extra_inputs) {
        float last_safe_departure = map->limit - place->home;
        row[5] = clip_input(3 * (place->closes - place->opens) / unit - 2);
        row[6] = tanhf(3 * (last_safe_departure - place->opens) / unit);
        row[7] = tanhf(3 * (last_safe_departure - place->closes) / unit);
        row[8] = logf((float)map->instance->n_nodes / 60); // the penalty for overtime
    }
}

static Tensor *transform(const Pomo *self, Tape *tape, Tensor *x, Segments maps) {
    Groups groups = {.queries = maps, .keys = maps};
    for (int i = 0; i < self->base.shape.layers; i++) {
        const Layer *layer = &self->layers[i];
        Tensor *attended = nn_self_attention(tape, &layer->attention, x, x, &groups);
        x = nn_batch_norm(tape, &layer->attended, nn_add(tape, x, attended));
        x = nn_batch_norm(tape, &layer->fed,
                          nn_add(tape, x, nn_feed_forward(tape, &layer->feed, x)));
    }
    return x;
}

static void *encode(const Network *network, Tape *tape, const Map *maps, int map_count) {
    const Pomo *self = (const Pomo *)network;
    Segments rows = map_segments(tape, maps, map_count);
    if (tape->failed) {
        return NULL;
    }
    Tensor *inputs = nn_input(tape, rows.starts[map_count], input_count(&network->shape), NULL);
    for (int m = 0; !tape->failed && m < map_count; m++) {
        for (int i = 0; i < maps[m].size; i++) {
            describe_place(&network->shape, &maps[m], i, tensor_row(inputs, rows.starts[m] + i));
        }
    }
    Tensor *places = transform(self, tape, nn_linear(tape, &self->embedding, inputs), rows);
    Tensor *of_map = nn_linear(tape, &self->query_of_map, nn_pool(tape, places, NULL, rows));
    PomoMemory memory = {.pointer_keys = places};
    memory.queries = nn_spread(tape, nn_linear(tape, &self->query_of_place, places), of_map, rows);
    memory.glimpse_keys = nn_linear(tape, &self->glimpse_key, places);
    memory.glimpse_values = nn_linear(tape, &self->glimpse_value, places);
    return tape_save(tape, &memory, sizeof memory);
}

// What a product of two embeddings can hardly express: how the leg fits the clock.
static void describe_leg(const Map *map, const Situation *from, int index, float *row) {
    const Place *place = &map->places[index];
    float length = map_travel(map, from->at, index);
    float wait = place->opens - from->time;
    float slack = place->closes - from->time;
    float spare = map->limit - place->home - from->time;
    float per_length = 1 / (length + 1e-3F);
    float customer = index != 0;
    float late = slack < length ? 1 - slack * per_length : 0;
    float over = wait > spare || spare < 0 ? 1 : spare < length ? 1 - spare * per_length : 0;
    row[0] = customer * length / unit;
    row[1] = customer * (wait > 0 ? wait / (wait + unit) : 0);
    row[2] = customer * slack / (slack + unit);
    row[3] = customer * late;
    row[4] = customer * over;
    row[5] = customer * over / (over + 0.05F);
}

static Tensor *weigh_legs(const Pomo *self, Tape *tape, const Moves *moves) {
    const int *starts = moves->pairs.of_query.starts;
    Tensor *inputs = tape_result(tape, moves->count, LEG_INPUTS, (Origin){0});
    for (int s = 0; !tape->failed && s < moves->frontier.count; s++) {
        const Situation *from = &moves->frontier.situations[s];
        for (int move = starts[s]; move < starts[s + 1]; move++) {
            describe_leg(&moves->frontier.maps[from->map], from, move_place(moves, s, move),
                         tensor_row(inputs, move));
        }
    }
    return nn_linear(tape, &self->leg, inputs);
}

static Tensor *weigh(const Network *network, void *state, Tape *tape, const Moves *moves) {
    const Pomo *self = (const Pomo *)network;
    const PomoMemory *memory = state;
    const Frontier *frontier = &moves->frontier;
    int *rows = tape_take(tape, frontier->count, sizeof *rows);
    Tensor *times = nn_input(tape, frontier->count, 1, NULL);
    for (int s = 0; !tape->failed && s < frontier->count; s++) {
        const Situation *situation = &frontier->situations[s];
        rows[s] = moves->groups.keys.starts[situation->map] + situation->at;
        times->values[s] = time_input(&frontier->maps[situation->map], situation->time);
    }
    Tensor *of_place = nn_gather(tape, memory->queries, rows, frontier->count);
    Tensor *queries = nn_add(tape, of_place, nn_linear(tape, &self->query_of_time, times));
    Tensor *heads = nn_attention(tape, queries, memory->glimpse_keys, memory->glimpse_values,
                                 network->shape.heads, &moves->groups);
    Tensor *glimpses = nn_linear(tape, &self->glimpse_output, heads);
    Tensor *matches = nn_match(tape, glimpses, memory->pointer_keys, moves->pairs);
    Tensor *logits = clip_logits(tape, matches);
    if (network->shape.extra_inputs) {
        logits = nn_add(tape, logits, nn_scale(tape, weigh_legs(self, tape, moves), 10));
    }
    return logits;
}

const NetworkKind pomo_kind = {
    .name = "riseup",
    .size = sizeof(Pomo),
    .attends = true,
    .build = build,
    .encode = encode,
    .weigh = weigh,
};
