// What the learned solvers have in common: a network that encodes maps once, and then weighs the
// moves of a frontier at each leg.
#pragma once

#include "solvers/learning/frontier.h"
#include "solvers/nn/model.h"
#include "solvers/nn/safetensors.h"

// The sizes and switches that weights are stored with. A network ignores those it has no use for.
typedef struct {
    int width;
    int layers;
    int heads;
    int hidden;       // the width inside a feed-forward block
    int recursion;    // whether keys come from the leg before
    int look_ahead;   // whether attention is masked to the places that could follow
    int extra_inputs; // whether it has the inputs that its paper does not
} Shape;

typedef struct Network Network;

typedef struct {
    const char *name; // its solver's
    size_t size;      // of its struct, whose first member is a Network
    bool attends;     // it is a transformer, with layers, heads and a hidden width
    bool remembers;   // see Frontier
    bool blind;       // see Map; such a network needs the maps of a batch to be of one size
    void (*build)(Network *network);
    // Returns what `weigh` needs, in the tape's memory.
    void *(*encode)(const Network *network, Tape *tape, const Map *maps, int map_count);
    // A column with the logit of each move. It may keep tensors in `memory` for the next call.
    Tensor *(*weigh)(const Network *network, void *memory, Tape *tape, const Moves *moves);
} NetworkKind;

struct Network {
    const NetworkKind *kind;
    Shape shape;
    Model model;
    float dropout;
};

// With random weights.
MUST_USE Network *network_create(const NetworkKind *kind, const Shape *shape, uint64_t seed,
                                 Error *error);

// From an open file of weights.
MUST_USE Network *network_read(const NetworkKind *kind, const Safetensors *file, Error *error);

// From the file that model_find gives for `name`. Its weights are frozen.
MUST_USE Network *network_load(const NetworkKind *kind, const char *name, Error *error);

// Writes the network, and `extra` entries after its own. `training` is stored as metadata.
MUST_USE bool network_save(const Network *network, const ModelEntry *extra, const json_t *training,
                           const char *path, Error *error);

// Accepts NULL. The argument is a Network, and untyped so that this can be Solver.unload.
void network_destroy(void *network);

// The logarithm of each move's probability.
Tensor *network_policy(const Network *network, void *memory, Tape *tape, const Moves *moves);

// The pointer's last step in all four papers: 10 tanh(x), which keeps every move possible.
Tensor *clip_logits(Tape *tape, Tensor *x);

// Limits a network's input, so that one extreme ratio cannot drown the others.
static inline float clip_input(float x) {
    const float bound = 5;
    return x > bound ? bound : x < -bound ? -bound : x;
}
