#include "solvers/learning/track2.h"

#include "client/reference.h"
#include "sim/opswtw/instance.h"

#include <stdlib.h>

enum {
    VALIDATION_EPISODES = 8, // an instance
};

static const int validation_sizes[VALIDATION_PARTS] = {20, 50, 100, 200};

// Seeds with this bit are for practice. The others are for validation, and for competitions.
static const uint32_t practice_bit = 1U << 31;

typedef struct {
    int count;
    Opswtw **instances; // the first of each run of symmetries; NULL for the others
    Map *maps;
    Buffer *references;
    Slice *texts; // of the references
} Batch;

static bool batch_allocate(Batch *batch, int count, Error *error) {
    batch->instances = allocate(count, sizeof(Opswtw *), error);
    batch->maps = allocate(count, sizeof *batch->maps, error);
    batch->references = allocate(count, sizeof *batch->references, error);
    batch->texts = allocate(count, sizeof *batch->texts, error);
    bool ok = batch->instances && batch->maps && batch->references && batch->texts;
    batch->count = ok ? count : 0;
    return ok;
}

static void batch_free(Batch *batch) {
    for (int i = 0; i < batch->count; i++) {
        instance_release(batch->instances[i] ? &batch->instances[i]->base : NULL);
        map_free(&batch->maps[i]);
        buffer_free(&batch->references[i]);
    }
    free(batch->instances);
    free(batch->maps);
    free(batch->references);
    free(batch->texts);
}

// Generates an instance, and puts `views` maps of it at `first`.
static bool batch_add(Batch *batch, Lesson *lesson, int first, int views, int n_nodes,
                      Error *error) {
    bool practice = lesson->part < 0;
    uint32_t seed = pcg32_next(&lesson->rng) >> 1 | (practice ? practice_bit : 0);
    int turn =
        practice && lesson->settings->symmetries ? pcg32_below(&lesson->rng, MAP_SYMMETRIES) : 0;
    Opswtw *instance = batch->instances[first] = opswtw_generate(n_nodes, seed, error);
    for (int i = first; instance && i < first + views; i++) {
        reference_generated(&batch->references[i], n_nodes, seed);
        batch->texts[i] = buffer_slice(&batch->references[i]);
        if (!buffer_check(&batch->references[i], error) ||
            !map_of_opswtw(&batch->maps[i], &instance->base, lesson->network->kind->blind, error)) {
            return false;
        }
        batch->maps[i].symmetry = (turn + i - first) % MAP_SYMMETRIES;
    }
    return instance != NULL;
}

static bool batch_generate(Batch *batch, Lesson *lesson, Error *error) {
    const TrainingSettings *settings = lesson->settings;
    bool practice = lesson->part < 0;
    int views = practice && settings->symmetries ? settings->symmetries : 1;
    int count = views * (practice ? settings->instances : settings->validation);
    int n_nodes = practice ? 0 : validation_sizes[lesson->part];
    bool ok = batch_allocate(batch, count, error);
    for (int first = 0; ok && first < count; first += views) {
        if (practice && (first == 0 || !lesson->network->kind->blind)) {
            n_nodes = lesson_draw_size(lesson);
        }
        ok = batch_add(batch, lesson, first, views, n_nodes, error);
    }
    return ok;
}

// Takes the chosen moves on the server, and books what each gained.
static bool travel(Lesson *lesson, RemoteEpisodes *remote, int *nodes, Error *error) {
    Walk *walk = &lesson->desk->walk;
    for (int e = 0; e < walk->count; e++) {
        const Map *map = &walk->party.maps[e / walk->party.per_map];
        nodes[e] = walk->places[e] < 0 ? 0 : map->places[walk->places[e]].node + 1;
        remote->states[e].reward = remote->states[e].penalty = 0;
    }
    if (!remote_episodes_step(remote, nodes, error)) {
        return false;
    }
    for (int e = 0; e < walk->count; e++) {
        int place = walk->places[e];
        if (place < 0) {
            continue;
        }
        const Situation *from = walk_situation(walk, e);
        const Episode *state = &remote->states[e];
        ledger_row(&lesson->desk->ledger, e)[place] =
            lesson->settings->smooth
                ? map_expected_gain(&walk->party.maps[from->map], from->at, from->time, place)
                : (float)(state->reward + state->penalty);
        walk->times[e] = (float)state->time;
    }
    return true;
}

static bool play(Lesson *lesson, const Batch *batch, Error *error) {
    Walk *walk = &lesson->desk->walk;
    EpisodeOptions options = {.instances = batch->texts,
                              .instance_count = batch->count,
                              .count = walk->party.per_map,
                              .seed = pcg32_next(&lesson->rng)};
    RemoteEpisodes remote = {0};
    int *nodes = allocate(walk->count, sizeof *nodes, error);
    bool ok = nodes && remote_episodes_open(&remote, lesson->client, &options, error);
    while (ok && walk->moving > 0) {
        ok = walk_choose(walk, lesson->part < 0 ? &lesson->rng : NULL, error) &&
             travel(lesson, &remote, nodes, error) && walk_advance(walk, error);
    }
    remote_episodes_close(&remote);
    free(nodes);
    return ok;
}

bool track2_teach(Lesson *lesson, Error *error) {
    int per_map = lesson->part < 0 ? lesson->settings->episodes : VALIDATION_EPISODES;
    Batch batch = {0};
    bool ok = batch_generate(&batch, lesson, error) &&
              lesson_begin(lesson, batch.maps, batch.count, per_map, error) &&
              play(lesson, &batch, error) && lesson_finish(lesson, error);
    batch_free(&batch);
    return ok;
}
