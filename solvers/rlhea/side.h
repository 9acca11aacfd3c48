// What RLHEA needs of a problem. A side holds one working solution, which the local search changes.
//
// Outside the side, a solution is its *links*: for each customer, the node before it. Customers
// count from 0, and the depots follow them. A customer that is not visited links to itself.
#pragma once

#include "sim/random/pcg32.h"

#include <stdbool.h>

enum {
    NEIGHBOURHOODS = 7,
};

typedef struct {
    double cost;
    double excess; // over the constraint that the search may break; 0 when feasible
} Standing;

// The first member of each side's own type.
typedef struct RlheaSide RlheaSide;

struct RlheaSide {
    int customers;
    int most_routes;
    double resource; // the cost over this is the first penalty for a unit of excess
    double epsilon;  // a smaller change of cost is rounding
    Standing standing;
    double penalty; // beta

    double (*distance)(const RlheaSide *side, int from, int to_customer);
    void (*construct)(RlheaSide *side, bool greedy);
    // Takes a child of the crossover, and repairs it.
    void (*load)(RlheaSide *side, const int *links);
    void (*mutate)(RlheaSide *side);
    void (*save)(const RlheaSide *side, int *links);

    // Makes a move of the neighbourhood that lowers cost + penalty * excess by more than `epsilon`,
    // and returns that change. If it has none, it returns the least change that it saw, or 0.
    double (*explore)(RlheaSide *side, int neighbourhood);
    // Optional. Called at a local optimum; returns whether it found a better solution still.
    bool (*settle)(RlheaSide *side);
};
