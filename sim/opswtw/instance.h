// Orienteering with stochastic travel times and time windows, the problem of AI4TSP 2021. The rules
// are in docs/opswtw.md.
//
// Tours hold node *numbers*, from 1. Everything else takes *indices*, from 0, the depot.
#pragma once

#include "sim/problem.h"

#include <math.h>

enum {
    OPSWTW_MIN_NODES = 2,
    OPSWTW_MAX_NODES = 5000,
    OPSWTW_MAX_COORDINATE = 10000000, // in absolute value; also the greatest given distance
    OPSWTW_MAX_TIME = 1000000000,
    OPSWTW_MAX_PRIZE = 1000000000, // in absolute value
    TICKS_PER_UNIT = 100,          // a leg of length d takes d * noise ticks
};

typedef int64_t Ticks; // hundredths of a unit of time
typedef double Prize;

typedef struct {
    double x;
    double y;
    int opens; // in whole units; 0 <= opens <= closes
    int closes;
    Prize prize;
} OpswtwNode;

typedef struct {
    Instance base;
    int time_limit;
    OpswtwNode *nodes;
    int *matrix; // n * n distances, row by origin; NULL when they follow from the coordinates
} Opswtw;

extern const Problem opswtw_problem;

// Zeroed nodes for a reader or generator to fill. Release it with instance_release(&it->base).
MUST_USE Opswtw *opswtw_create(int n_nodes, Error *error);

// Gives a new instance a zeroed matrix to fill.
MUST_USE bool opswtw_add_matrix(Opswtw *instance, Error *error);

void opswtw_destroy(Instance *instance);

// The instance that the 2021 code makes as Env(n_nodes, seed).
MUST_USE Opswtw *opswtw_generate(int n_nodes, uint32_t seed, Error *error);

static inline const Opswtw *opswtw_of(const Instance *instance) {
    return (const Opswtw *)instance;
}

static inline int opswtw_euclidean(const OpswtwNode *from, const OpswtwNode *to) {
    double dx = from->x - to->x;
    double dy = from->y - to->y;
    return (int)floor(sqrt(dx * dx + dy * dy) + 0.5);
}

// The longest that the leg can take, in whole units.
static inline int opswtw_distance(const Opswtw *instance, int from, int to) {
    return instance->matrix ? instance->matrix[(size_t)from * instance->base.n_nodes + to]
                            : opswtw_euclidean(&instance->nodes[from], &instance->nodes[to]);
}

static inline Ticks ticks_of(int units) {
    return (Ticks)units * TICKS_PER_UNIT;
}
