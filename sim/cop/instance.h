// Clustered orienteering. The rules are in docs/problems.md.
//
// Tours hold vertex *numbers*, from 1, the depot. Everything else takes *indices*, from 0.
#pragma once

#include "sim/common/plane.h"

enum {
    COP_MAX_CLUSTERS = 5000,
    COP_MAX_DISTANCE = 100000000, // in a given matrix
};

// The distance types of TSPLIB.
typedef enum {
    COP_CEIL_2D,
    COP_EUC_2D,
    COP_ATT,
    COP_GEO,
    COP_EXPLICIT,
} CopMetric;

// Their names in files, then NULL.
extern const char *const cop_metric_names[];

typedef struct {
    double profit;
    int first; // in Cop.members
    int size;  // at least 1
} CopCluster;

typedef struct {
    Instance base;
    CopMetric metric;
    double time_limit;
    bool from_zero; // its file numbered the vertices from 0, so a tour may too
    Point *points;  // zero for COP_EXPLICIT
    int *matrix;    // n * n and symmetric for COP_EXPLICIT, otherwise NULL
    int n_clusters;
    CopCluster *clusters;
    int *members; // of all clusters, end to end; ascending within each
} Cop;

extern const Problem cop_problem;

// Zeroed points and no clusters. Release it with instance_release(&it->base).
MUST_USE Cop *cop_create(int n_nodes, Error *error);

// Adds a cluster of the vertices that are marked in `has`, one flag a vertex.
MUST_USE bool cop_add_cluster(Cop *instance, double profit, const bool *has, Error *error);

void cop_destroy(Instance *base);

static inline const Cop *cop_of(const Instance *instance) {
    return (const Cop *)instance;
}

static inline const int *cop_members(const Cop *instance, int cluster) {
    return instance->members + instance->clusters[cluster].first;
}

int cop_distance(const Cop *instance, int from, int to);

// All n * n distances, row by origin, for a solver. The caller frees them.
MUST_USE int *cop_distance_matrix(const Cop *instance, Error *error);
