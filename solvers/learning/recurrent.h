// The recurrent pointer network of Gama and Fernandes, which `ratel` and `pointer` share. At every
// leg a transformer encodes the open places afresh, taking its keys from its own output at the leg
// before; an LSTM follows the tour; and additive attention points at the next place.
#pragma once

#include "solvers/learning/network.h"
#include "solvers/nn/transformer.h"

// A problem's inputs: a static row for each place, and a dynamic one for each move.
typedef struct {
    int static_count;
    int dynamic_count;
    void (*describe_map)(const Map *map, float *rows);
    // Of all the moves of one situation.
    void (*describe_moves)(const Moves *moves, int situation, float *rows);
} Features;

typedef struct {
    SelfAttention attention;
    LayerNorm attended;
    FeedForward feed;
    LayerNorm fed;
} RecurrentLayer;

typedef struct {
    Network base;
    const Features *features;
    Linear static_embedding;
    Linear dynamic_embedding;
    RecurrentLayer layers[TRANSFORMER_MAX_LAYERS];
    Lstm sequence;
    LstmState first_state;
    Linear pointer_place;
    Linear pointer_tour;
    Linear pointer_score;
} RecurrentNetwork;

// For NetworkKind.build to call.
void recurrent_build(Network *network, const Features *features);

// NetworkKind.encode and NetworkKind.weigh.
void *recurrent_encode(const Network *network, Tape *tape, const Map *maps, int map_count);
Tensor *recurrent_weigh(const Network *network, void *state, Tape *tape, const Moves *moves);

// Each move attends to itself and to the places that could follow it at the longest travel times.
Groups look_ahead_groups(Tape *tape, const Moves *moves);
