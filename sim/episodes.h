// A batch of episodes of any problem that has a Stepper: it checks the nodes, draws the noise and
// steps all of them at once. Not safe from several threads at a time.
#pragma once

#include "sim/problem.h"

typedef struct Episodes Episodes;

// Where a batch's noise comes from.
typedef struct {
    // RNG_PCG: episode i of `size` plays sample `resets * size + i` of the seed.
    // RNG_NUMPY: each episode has its own copy of the stream, which runs on through resets.
    RngKind rng;
    uint64_t seed;
    // For RNG_NUMPY, in place of the seed: a stream to copy, or each instance's generator_stream.
    const Mt19937 *stream;
    bool continue_generators;
    // For RNG_NUMPY: an instance's episodes share one stream as the padded tours of a Track 2 file
    // do, so episode k starts k * n_nodes draws in. A reset moves on to the next `count` tours.
    bool replay;
} NoiseSource;

// `count` episodes of each of `instance_count` instances, which are of one steppable problem.
typedef struct {
    Instance *const *instances;
    int instance_count;
    int count;
    NoiseSource noise;
} EpisodesPlan;

// The memory that such a batch would hold, beside its instances.
size_t episodes_bytes(const EpisodesPlan *plan);

// The batch takes references of its own to the instances.
MUST_USE Episodes *episodes_create(const EpisodesPlan *plan, Error *error);
void episodes_destroy(Episodes *episodes);

int episodes_size(const Episodes *episodes);
const Episode *episodes_all(const Episodes *episodes);
const Instance *episodes_instance(const Episodes *episodes, int episode);

// Writes the numbers of the nodes stepped to so far, at most n_nodes, and returns how many.
int episodes_route(const Episodes *episodes, int episode, int *nodes);

// Where the episode's own `numpy` stream stands, or NULL if it has none.
const Mt19937 *episodes_stream(const Episodes *episodes, int episode);

// In `nodes`, one an episode, 0 leaves that episode as it is. So where the depot is numbered 0, the
// number after the last node's stands for it.
int episodes_depot_in_batch(const Instance *instance);

// Refuses an unknown or repeated node, naming the episode. Changes nothing.
MUST_USE bool episodes_check(const Episodes *episodes, const int *nodes, Error *error);

// Takes steps that have passed episodes_check, and writes what each did.
void episodes_step(Episodes *episodes, const int *nodes, Step *steps);

// Takes such a step in a lone episode, on the caller's noise (1..100). A `numpy` stream stays where
// it is, and later legs keep their own `pcg` noise.
Step episodes_step_on(Episodes *episodes, int node, int noise);

void episodes_reset(Episodes *episodes);

// The noise, on 1..100, of a leg (counted from 0) of an episode.
typedef int NoiseFunction(void *context, int episode, int leg);

// Takes all further noise from a function, on the clock of RNG_PCG. The caller keeps the context.
void episodes_use_noise(Episodes *episodes, NoiseFunction *function, void *context);
