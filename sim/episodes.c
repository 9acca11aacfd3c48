#include "sim/episodes.h"

#include "sim/random/leg_noise.h"

#include <stdlib.h>

// An episode's own stretch of the per-node arrays starts at `offset`.
typedef struct {
    const Instance *instance;
    size_t offset;
    int legs;
    LegNoise noise;
} Track;

struct Episodes {
    Instance **instances;
    int instance_count;
    int count;
    int size;
    const Stepper *stepper;
    NoiseSource source;
    uint64_t resets;
    Episode *states;
    Track *tracks;
    size_t node_total;
    uint16_t *arrivals; // by node: which leg ended there, from 1; or 0
    uint8_t *tape;      // by leg: the noise of a replay, drawn ahead
    Mt19937 *streams;   // one an episode, or in a replay one an instance
    NoiseFunction *noise_function;
    void *noise_context;
};

static size_t count_nodes(const EpisodesPlan *plan) {
    size_t total = 0;
    for (int i = 0; i < plan->instance_count; i++) {
        total += (size_t)plan->instances[i]->n_nodes * (size_t)plan->count;
    }
    return total;
}

static size_t count_streams(const EpisodesPlan *plan) {
    size_t each = plan->noise.replay ? 1 : (size_t)plan->count;
    return plan->noise.rng == RNG_NUMPY ? each * (size_t)plan->instance_count : 0;
}

size_t episodes_bytes(const EpisodesPlan *plan) {
    size_t size = (size_t)plan->instance_count * (size_t)plan->count;
    return sizeof(Episodes) + size * (sizeof(Episode) + sizeof(Track)) +
           count_nodes(plan) * (sizeof(uint16_t) + plan->noise.replay) +
           count_streams(plan) * sizeof(Mt19937);
}

static void start_all(Episodes *episodes) {
    size_t offset = 0;
    for (int i = 0; i < episodes->size; i++) {
        const Instance *instance = episodes->instances[i / episodes->count];
        uint64_t sample = episodes->resets * (uint64_t)episodes->size + (uint64_t)i;
        episodes->tracks[i] =
            (Track){instance, offset, 0, leg_noise_start(episodes->source.seed, sample)};
        episodes->stepper->start(instance, &episodes->states[i]);
        if (episodes->source.replay) {
            mt19937_draw_noise(&episodes->streams[i / episodes->count], episodes->tape + offset,
                               instance->n_nodes);
        }
        offset += (size_t)instance->n_nodes;
    }
}

static void start_streams(Episodes *episodes, const EpisodesPlan *plan) {
    size_t stream_count = count_streams(plan);
    if (stream_count == 0) {
        return;
    }
    Mt19937 seeded;
    mt19937_seed(&seeded, (uint32_t)plan->noise.seed);
    const Mt19937 *common = plan->noise.stream ? plan->noise.stream : &seeded;
    for (size_t i = 0; i < stream_count; i++) {
        const Instance *instance =
            plan->instances[plan->noise.replay ? i : i / (size_t)plan->count];
        bool continued = plan->noise.continue_generators && instance->generator_stream;
        episodes->streams[i] = continued ? *instance->generator_stream : *common;
    }
}

Episodes *episodes_create(const EpisodesPlan *plan, Error *error) {
    Episodes *episodes = allocate(1, sizeof *episodes, error);
    if (!episodes) {
        return NULL;
    }
    int size = plan->instance_count * plan->count;
    size_t node_total = count_nodes(plan);
    *episodes = (Episodes){
        .instances = allocate((size_t)plan->instance_count, sizeof(Instance *), error),
        .count = plan->count,
        .size = size,
        .stepper = plan->instances[0]->problem->stepper,
        .source = {.rng = plan->noise.rng, .seed = plan->noise.seed, .replay = plan->noise.replay},
        .states = allocate((size_t)size, sizeof(Episode), error),
        .tracks = allocate((size_t)size, sizeof(Track), error),
        .node_total = node_total,
        .arrivals = allocate(node_total, sizeof(uint16_t), error),
        .tape = allocate(plan->noise.replay ? node_total : 0, 1, error),
        .streams = allocate(count_streams(plan), sizeof(Mt19937), error),
    };
    if (!episodes->instances || !episodes->states || !episodes->tracks || !episodes->arrivals ||
        !episodes->tape || !episodes->streams) {
        episodes_destroy(episodes);
        return NULL;
    }
    for (int i = 0; i < plan->instance_count; i++) {
        episodes->instances[episodes->instance_count++] = instance_retain(plan->instances[i]);
    }
    start_streams(episodes, plan);
    start_all(episodes);
    return episodes;
}

void episodes_destroy(Episodes *episodes) {
    if (!episodes) {
        return;
    }
    for (int i = 0; i < episodes->instance_count; i++) {
        instance_release(episodes->instances[i]);
    }
    free(episodes->instances);
    free(episodes->states);
    free(episodes->tracks);
    free(episodes->arrivals);
    free(episodes->tape);
    free(episodes->streams);
    free(episodes);
}

int episodes_size(const Episodes *episodes) {
    return episodes->size;
}

const Episode *episodes_all(const Episodes *episodes) {
    return episodes->states;
}

const Instance *episodes_instance(const Episodes *episodes, int episode) {
    return episodes->tracks[episode].instance;
}

int episodes_route(const Episodes *episodes, int episode, int *nodes) {
    const Track *track = &episodes->tracks[episode];
    const uint16_t *arrivals = episodes->arrivals + track->offset;
    for (int index = 0; index < track->instance->n_nodes; index++) {
        if (arrivals[index]) {
            nodes[arrivals[index] - 1] = index + episodes->stepper->depot;
        }
    }
    return track->legs;
}

const Mt19937 *episodes_stream(const Episodes *episodes, int episode) {
    bool own = episodes->source.rng == RNG_NUMPY && !episodes->source.replay;
    return own ? &episodes->streams[episode] : NULL;
}

int episodes_depot_in_batch(const Instance *instance) {
    int depot = instance->problem->stepper->depot;
    return depot ? depot : instance->n_nodes;
}

// The index of a node from a request, or -1.
static int index_of(const Episodes *episodes, const Track *track, int node) {
    int n_nodes = track->instance->n_nodes;
    if (node < 1 || node > n_nodes) {
        return -1;
    }
    int index = node - episodes->stepper->depot;
    return index == n_nodes ? 0 : index;
}

static bool check_node(const Episodes *episodes, const Track *track, int node, Error *error) {
    int index = index_of(episodes, track, node);
    int depot = episodes->stepper->depot;
    if (index < 0) {
        return fail(error, ERROR_INVALID, "unknown node %d (nodes are %d to %d)", node, depot,
                    depot + track->instance->n_nodes - 1);
    }
    int leg = episodes->arrivals[track->offset + (size_t)index];
    return leg == 0 || fail(error, ERROR_INVALID, "node %d is repeated: already visited at step %d",
                            index + depot, leg);
}

bool episodes_check(const Episodes *episodes, const int *nodes, Error *error) {
    for (int i = 0; i < episodes->size; i++) {
        if (nodes[i] && !check_node(episodes, &episodes->tracks[i], nodes[i], error)) {
            return episodes->size > 1 && fail_at(error, "episode %d (nodes[%d])", i, i);
        }
    }
    return true;
}

static int draw_noise(Episodes *episodes, int episode) {
    Track *track = &episodes->tracks[episode];
    if (episodes->noise_function) {
        return episodes->noise_function(episodes->noise_context, episode, track->legs);
    }
    if (episodes->source.rng == RNG_PCG) {
        return leg_noise_next(&track->noise);
    }
    return episodes->source.replay ? episodes->tape[track->offset + (size_t)track->legs]
                                   : mt19937_draw(&episodes->streams[episode], 1, 101);
}

static inline Step step_one(Episodes *episodes, int episode, int node, int noise) {
    Track *track = &episodes->tracks[episode];
    int index = index_of(episodes, track, node);
    episodes->arrivals[track->offset + (size_t)index] = (uint16_t)++track->legs;
    return episodes->stepper->step(track->instance, &episodes->states[episode], index, noise,
                                   episodes->source.rng);
}

void episodes_step(Episodes *episodes, const int *nodes, Step *steps) {
    for (int i = 0; i < episodes->size; i++) {
        steps[i] = nodes[i] ? step_one(episodes, i, nodes[i], draw_noise(episodes, i)) : (Step){0};
    }
}

Step episodes_step_on(Episodes *episodes, int node, int noise) {
    leg_noise_next(&episodes->tracks[0].noise);
    return step_one(episodes, 0, node, noise);
}

void episodes_reset(Episodes *episodes) {
    episodes->resets++;
    memset(episodes->arrivals, 0, episodes->node_total * sizeof *episodes->arrivals);
    start_all(episodes);
}

void episodes_use_noise(Episodes *episodes, NoiseFunction *function, void *context) {
    episodes->source.rng = RNG_PCG;
    episodes->source.replay = false;
    episodes->noise_function = function;
    episodes->noise_context = context;
}
