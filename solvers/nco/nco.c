// The organisers' baseline for Track 2: the LSTM pointer network of Bello et al. It sees positions
// and prizes, but no windows and no clock, so the most that it can learn is caution.
#include "solvers/learning/track2.h"
#include "solvers/nn/layers.h"
#include "solvers/solver.h"

#include <math.h>

enum {
    INPUTS = 3,
    GLIMPSES = 2,
};

// Scores a place by v . tanh(W place + U query).
typedef struct {
    Linear place;
    Linear query;
    Linear score;
} Additive;

typedef struct {
    Network base;
    Linear embedding;
    Lstm encoder;
    Lstm decoder;
    Tensor *first_input;
    Additive glimpse;
    Additive pointer;
} Nco;

typedef struct {
    Tensor *embedded; // these three have a row a place
    Tensor *glimpse_places;
    Tensor *pointer_places;
    LstmState encoded; // a row a map
    LstmState tours;   // a row a situation of the leg before
} Memory;

static void build(Network *network) {
    Nco *self = (Nco *)network;
    Model *model = &network->model;
    int width = network->shape.width;
    self->embedding = linear_create_unbiased(model, "embedding", INPUTS, width);
    self->encoder = lstm_create(model, "encoder", width, width);
    self->decoder = lstm_create(model, "decoder", width, width);
    self->first_input = model_parameter(model, "decoder", "input", 1, width, 0, 1 / sqrtf(width));
    self->glimpse.place = linear_create(model, "glimpse.place", width, width);
    self->glimpse.query = linear_create(model, "glimpse.query", width, width);
    self->glimpse.score = linear_create_unbiased(model, "glimpse.score", width, 1);
    self->pointer.place = linear_create(model, "pointer.place", width, width);
    self->pointer.query = linear_create(model, "pointer.query", width, width);
    self->pointer.score = linear_create_unbiased(model, "pointer.score", width, 1);
}

static void describe_map(const Map *map, float *rows) {
    Place low = map->places[0];
    Place high = low;
    for (const Place *place = map->places; place < map->places + map->size; place++) {
        low = (Place){.x = fminf(low.x, place->x), .y = fminf(low.y, place->y)};
        high = (Place){.x = fmaxf(high.x, place->x), .y = fmaxf(high.y, place->y)};
    }
    for (const Place *place = map->places; place < map->places + map->size; place++) {
        *rows++ = (place->x - low.x) / fmaxf(high.x - low.x, 1);
        *rows++ = (place->y - low.y) / fmaxf(high.y - low.y, 1);
        *rows++ = place->prize;
    }
}

// Feeds places `first` up to `end` of every map to the encoder, and returns its outputs, place by
// place. Halving the range keeps the stacking from taking quadratic time.
static Tensor *read_places(const Nco *self, Tape *tape, Memory *memory, int first, int end) {
    if (end - first > 1) {
        Tensor *early = read_places(self, tape, memory, first, (first + end) / 2);
        return nn_stack(tape, early, read_places(self, tape, memory, (first + end) / 2, end));
    }
    int map_count = memory->encoded.hidden->rows;
    int *rows = tape_take(tape, map_count, sizeof *rows);
    for (int m = 0; rows && m < map_count; m++) {
        rows[m] = m * (memory->embedded->rows / map_count) + first;
    }
    Tensor *inputs = nn_gather(tape, memory->embedded, rows, map_count);
    memory->encoded = nn_lstm(tape, &self->encoder, inputs, memory->encoded);
    return memory->encoded.hidden;
}

static void *encode(const Network *network, Tape *tape, const Map *maps, int map_count) {
    const Nco *self = (const Nco *)network;
    int size = maps[0].size;
    Tensor *inputs = nn_input(tape, map_count * size, INPUTS, NULL);
    int *map_by_map = tape_take(tape, (size_t)map_count * size, sizeof *map_by_map);
    for (int m = 0; !tape->failed && m < map_count; m++) {
        describe_map(&maps[m], tensor_row(inputs, m * size));
        for (int i = 0; i < size; i++) {
            map_by_map[m * size + i] = i * map_count + m;
        }
    }
    Tensor *zeros = nn_input(tape, map_count, network->shape.width, NULL);
    Memory memory = {nn_linear(tape, &self->embedding, inputs), .encoded = {zeros, zeros}};
    Tensor *outputs = read_places(self, tape, &memory, 0, size);
    outputs = nn_gather(tape, outputs, map_by_map, map_count * size);
    memory.glimpse_places = nn_linear(tape, &self->glimpse.place, outputs);
    memory.pointer_places = nn_linear(tape, &self->pointer.place, outputs);
    return tape_save(tape, &memory, sizeof memory);
}

static Tensor *attend(Tape *tape, const Additive *layer, Tensor *places, Tensor *queries,
                      Segments options) {
    Tensor *sums = nn_spread(tape, places, nn_linear(tape, &layer->query, queries), options);
    return nn_linear(tape, &layer->score, nn_tanh(tape, sums));
}

static Tensor *weigh(const Network *network, void *state, Tape *tape, const Moves *moves) {
    const Nco *self = (const Nco *)network;
    Memory *memory = state;
    Segments options = moves->pairs.of_query;
    bool starting = moves->frontier.situations[0].parent < 0;
    int *parents = tape_take(tape, options.count, sizeof *parents);
    int *here = tape_take(tape, options.count, sizeof *here);
    for (int s = 0; !tape->failed && s < options.count; s++) {
        const Situation *situation = &moves->frontier.situations[s];
        parents[s] = starting ? situation->map : situation->parent;
        here[s] = moves->groups.keys.starts[situation->map] + situation->at;
    }
    Tensor *inputs = starting ? nn_gather(tape, self->first_input, NULL, options.count)
                              : nn_gather(tape, memory->embedded, here, options.count);
    LstmState before =
        nn_lstm_gather(tape, starting ? memory->encoded : memory->tours, parents, options.count);
    memory->tours = nn_lstm(tape, &self->decoder, inputs, before);

    Tensor *queries = memory->tours.hidden;
    Tensor *places = nn_gather(tape, memory->glimpse_places, moves->pairs.keys, moves->count);
    for (int i = 0; i < GLIMPSES; i++) {
        Tensor *scores = attend(tape, &self->glimpse, places, queries, options);
        queries =
            nn_pool(tape, places, nn_exp(tape, nn_log_softmax(tape, scores, options)), options);
    }
    places = nn_gather(tape, memory->pointer_places, moves->pairs.keys, moves->count);
    return clip_logits(tape, attend(tape, &self->pointer, places, queries, options));
}

static const NetworkKind kind = {
    .name = "nco",
    .size = sizeof(Nco),
    .remembers = true,
    .blind = true,
    .build = build,
    .encode = encode,
    .weigh = weigh,
};

typedef struct {
    const char *weights;
} Settings;

static const Parameter parameters[] = {
    TEXT_PARAMETER(Settings, weights, "nco.safetensors", "The trained network"),
    {0},
};

static const Parameter training_parameters[] = {
    WIDTH_PARAMETERS(32),
    BATCH_PARAMETERS(10000, 16, 1),
    SIZE_PARAMETERS(10, 40, 1),
    OPTIMISER_PARAMETERS(1e-4, 1e-4, 0, 0),
    CREDIT_PARAMETERS(BASELINE_MOVING, false),
    {0},
};

static const Preset training_presets[] = {
    {"paper", "width=128 most_nodes=10", "The organisers' sizes"},
    {0},
};

static void *load(const void *settings, const Problem *problem, Error *error) {
    (void)problem;
    return network_load(&kind, ((const Settings *)settings)->weights, error);
}

static bool train(const Training *training, Error *error) {
    Syllabus syllabus = {&kind, training_parameters, .teach = track2_teach};
    return train_network(training, &syllabus, error);
}

const Solver nco_solver = {
    .name = "nco",
    .summary = "LSTM pointer network (the organisers' baseline for Track 2)",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), NULL},
    .load = load,
    .unload = network_destroy,
    .policy = &greedy_policy,
    .train = train,
    .training_parameters = {training_parameters, sizeof(TrainingSettings), training_presets},
};
