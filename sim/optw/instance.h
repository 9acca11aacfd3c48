// Orienteering with time windows, as in Gama and Fernandes. The rules are in docs/problems.md.
//
// Node 0 is the depot, and a node's number is its index. Its window is the tour's: the vehicle
// leaves when it opens and must be back when it closes.
#pragma once

#include "sim/common/plane.h"

enum {
    OPTW_TICKS_PER_UNIT = 10000, // whatever the instance's `decimals`
};

typedef int64_t OptwTime; // in ticks, so that ties are exact

typedef struct {
    Point point;
    OptwTime duration; // of the visit; 0 at the depot
    OptwTime opens;
    OptwTime closes; // the visit must start by then
    double score;    // 0 at the depot
} OptwNode;

typedef struct {
    Instance base;
    int decimals; // that travel times keep: 0 to 4
    OptwNode *nodes;
    // NULL, except where a solver models another problem: n * n symmetric travel times, not owned.
    const OptwTime *matrix;
} Optw;

extern const Problem optw_problem;

// Zeroed nodes for the caller to fill. Release it with instance_release(&it->base).
MUST_USE Optw *optw_create(int n_nodes, Error *error);

static inline const Optw *optw_of(const Instance *instance) {
    return (const Optw *)instance;
}

static inline double optw_units(OptwTime time) {
    return (double)time / OPTW_TICKS_PER_UNIT;
}

// Without a matrix, the Euclidean distance, cut down to `decimals`.
OptwTime optw_travel(const Optw *instance, int from, int to);

// All n * n travel times, row by origin, for a solver. The caller frees them.
MUST_USE OptwTime *optw_travel_matrix(const Optw *instance, Error *error);

// When the visit starts, for a vehicle that arrives then.
static inline OptwTime optw_visit_start(const OptwNode *node, OptwTime arrival) {
    return arrival > node->opens ? arrival : node->opens;
}

MUST_USE Instance *optw_generate(int n_nodes, uint32_t seed, Error *error);
