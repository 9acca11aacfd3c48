// What HEA needs of a problem: clusters with profits, and a way to route a choice of them.
#pragma once

#include "solvers/tsp/tour.h"

typedef struct {
    bool *has;    // by cluster
    uint64_t key; // a hash of `has`
    double profit;
    TspTour tour; // feasible; what it holds is up to the side
} Selection;

// A selection, and the one cluster that is to join it or leave it.
typedef struct {
    const Selection *from;
    int cluster;
    uint64_t key; // afterwards
    bool record;  // whether it would earn more than any selection so far
} Change;

// The first member of each side's own type.
typedef struct HeaSide HeaSide;

struct HeaSide {
    int nodes;
    int clusters;
    double *profits;
    // The tour of no clusters.
    void (*clear)(HeaSide *side, TspTour *tour);
    // Whether it finds a feasible tour for the change.
    bool (*route)(HeaSide *side, const Change *change, TspTour *into);
};
