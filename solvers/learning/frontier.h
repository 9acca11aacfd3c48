// The distinct situations that a batch of tours is in. Tours in the same situation share the
// network's work, which is most of it early in a tour and after a wait.
#pragma once

#include "solvers/learning/map.h"
#include "solvers/nn/attention.h"

typedef struct {
    int map;
    int parent; // its place in the frontier before, or -1
    int at;
    float time;
} Situation;

// Its memory belongs to a tape. After the tape has failed, it must not be used.
typedef struct {
    const Map *maps;
    int map_count;
    bool remembers; // situations with different parents stay apart, for a recurrent network
    int count;
    Situation *situations; // map by map
    uint32_t *open;        // the places that each may go to next, as masks of `words` words
    int words;
    int *slots; // a hash table of situations
    uint32_t slot_mask;
} Frontier;

// One situation a map: at the depot, about to leave.
Frontier frontier_first(Tape *tape, const Map *maps, int map_count, bool remembers);

// An empty frontier on the same maps, with room for `capacity` situations.
Frontier frontier_after(Tape *tape, const Frontier *before, int capacity);

// Finds or adds the situation of leaving `place` at `time`, after situation `parent` of `before`.
int frontier_reach(Frontier *frontier, const Frontier *before, int parent, int place, float time);

static inline const uint32_t *frontier_open(const Frontier *frontier, int situation) {
    return frontier->open + (size_t)situation * frontier->words;
}

// A view of `count` situations from `first` on, which cannot be added to.
Frontier frontier_part(const Frontier *frontier, int first, int count);

// The rows of each map's places, when those of all the maps are stacked.
Segments map_segments(Tape *tape, const Map *maps, int map_count);

// The moves that a network must weigh: each situation is a query, and its open places are the keys.
typedef struct {
    Frontier frontier;
    Groups groups;
    Pairs pairs;
    int count; // of pairs
} Moves;

Moves frontier_moves(Tape *tape, const Frontier *frontier);

// Where a move of a situation goes.
static inline int move_place(const Moves *moves, int situation, int move) {
    int map = moves->frontier.situations[situation].map;
    return moves->pairs.keys[move] - moves->groups.keys.starts[map];
}
