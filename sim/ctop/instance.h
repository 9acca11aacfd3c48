// Capacitated team orienteering. The rules are in docs/problems.md.
//
// Node 0 is the depot, and a node's number is its index.
#pragma once

#include "sim/common/plane.h"

// A duration is a sum of square roots, so the order of the legs must not decide a tie.
#define CTOP_DURATION_TOLERANCE 1e-9

typedef struct {
    Point point;
    int demand;
    double service; // as in the file: see ctop_service
    double profit;
} CtopNode;

typedef struct {
    Instance base;
    int vehicles;
    int capacity;
    double max_duration;
    bool service_counts; // towards a route's duration
    CtopNode *nodes;
} Ctop;

extern const Problem ctop_problem;

// Zeroed nodes for the caller to fill. Release it with instance_release(&it->base).
MUST_USE Ctop *ctop_create(int n_nodes, Error *error);

static inline const Ctop *ctop_of(const Instance *instance) {
    return (const Ctop *)instance;
}

static inline double ctop_distance(const Ctop *instance, int from, int to) {
    return point_distance(instance->nodes[from].point, instance->nodes[to].point);
}

// What a visit adds to its route's duration.
static inline double ctop_service(const Ctop *instance, int node) {
    return instance->service_counts ? instance->nodes[node].service : 0;
}

MUST_USE Instance *ctop_generate(int n_nodes, uint32_t seed, Error *error);
