// Latency location routing. The rules are in docs/problems.md.
//
// The customers come first and the candidate depots after them. Routes hold node *numbers*, from
// 1; everything else takes *indices*, from 0.
#pragma once

#include "sim/common/plane.h"

typedef struct {
    Point point;
    int demand; // 0 at a depot
} LlrpNode;

typedef struct {
    Instance base;
    int n_customers;
    int n_depots; // candidates
    int capacity;
    int vehicles;
    int max_depots;
    LlrpNode *nodes;
} Llrp;

extern const Problem llrp_problem;

// Zeroed nodes for the caller to fill. Release it with instance_release(&it->base).
MUST_USE Llrp *llrp_create(int n_customers, int n_depots, Error *error);

static inline const Llrp *llrp_of(const Instance *instance) {
    return (const Llrp *)instance;
}

static inline double llrp_distance(const Llrp *instance, int from, int to) {
    return point_distance(instance->nodes[from].point, instance->nodes[to].point);
}

MUST_USE Instance *llrp_generate(int n_nodes, uint32_t seed, Error *error);
