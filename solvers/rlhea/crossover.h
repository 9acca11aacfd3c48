// The directed edge assembly crossover, with all depots taken as one node.
#pragma once

#include "base/arena.h"
#include "solvers/rlhea/side.h"

typedef struct {
    const RlheaSide *side;
    Pcg32 *rng;
    // Each has one entry a customer.
    int *next;     // in the base parent, then in the child
    int *next_b;   // in the other parent
    int *sequence; // a union-find forest over the edges that enter each customer
    int *only_a;
    int *only_b;
    bool *marked;
} EdgeAssembly;

MUST_USE bool edge_assembly_init(EdgeAssembly *eax, const RlheaSide *side, Pcg32 *rng, Arena *arena,
                                 Error *error);

// Changes `child`, the base parent, to have the edges of `other` on one E-set. It then has no
// subtour, and no more than the side's `most_routes`.
void edge_assembly_cross(EdgeAssembly *eax, int *child, const int *other);
