// A network steering a batch of episodes, one leg at a time:
//
//     while (walk.moving > 0) {
//         walk_choose(&walk, rng, error);   // sets walk.places
//         ...                               // travel there, and set walk.times
//         walk_advance(&walk, error);
//     }
#pragma once

#include "solvers/learning/network.h"

typedef struct Stride Stride;

// One leg of all the episodes.
struct Stride {
    Moves moves;
    Tensor *log_probabilities; // of each move
    Tensor *probabilities;     // the same, when moves are sampled
    int *situations;           // of each episode, or -1 when it is home
    int *chosen;               // each episode's move
    Stride *before;            // on a tape that records
};

typedef struct {
    const Network *network;
    void *memory; // from NetworkKind.encode
    const Map *maps;
    int map_count;
    int per_map; // episodes, which are laid out map by map
} Party;

typedef struct {
    Party party;
    int count;  // of episodes
    int moving; // how many are not home yet
    int legs;
    Stride *stride; // the leg under way, or the last one
    int *places;    // where each episode is to go, or -1
    float *times;   // when each is ready to leave there

    Frontier frontier;
    int *situations;
    Tape *recorder; // holds every stride; or NULL, and then these hold the last two:
    Tape passing[2];
} Walk;

// Starts a walk on a Walk that is {0} or has been used. With a `recorder`, it can be learned from.
MUST_USE bool walk_begin(Walk *walk, const Party *party, Tape *recorder, Error *error);

// Samples each episode's move or, with `rng` NULL, takes the most probable one.
MUST_USE bool walk_choose(Walk *walk, Pcg32 *rng, Error *error);

// Accepts any open place in `places`, whatever was chosen.
MUST_USE bool walk_advance(Walk *walk, Error *error);

// Where an episode that is not home stands, before walk_advance.
static inline const Situation *walk_situation(const Walk *walk, int episode) {
    return &walk->frontier.situations[walk->situations[episode]];
}

void walk_free(Walk *walk);

// The most probable move of a situation.
int best_move(const Moves *moves, const Tensor *log_probabilities, int situation);
