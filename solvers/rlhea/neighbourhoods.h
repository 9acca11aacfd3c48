// The seven granular neighbourhoods of RLHEA on latency routes, searched by first improvement. A
// pair of customers is looked at again only when one of their routes has changed.
#pragma once

#include "solvers/rlhea/moves.h"
#include "solvers/rlhea/side.h"

typedef enum {
    RELOCATE,
    SWAP,
    TWO_OPT,
    RELOCATE_ARC,
    SWAP_NODE_AND_ARC,
    SWAP_ARCS,
    SWAP_STAR,
} Neighbourhood;

// A customer that has another among its nearest, and the bit for that one.
typedef struct {
    int customer;
    uint32_t bit;
} Admirer;

// For each neighbourhood, a bit for each of a customer's nearest that is still to be tried.
typedef struct {
    uint32_t bits[NEIGHBOURHOODS + 1]; // one spare, to fill a vector
} Pending;

typedef struct {
    Mover mover;
    int width;    // of a row of `nearest`
    int *nearest; // for each customer
    Admirer *admirers;
    int *first_admirer; // by customer, and one more
    int *order;         // in which the customers take turns
    int turn[NEIGHBOURHOODS];
    Pending *pending; // by customer
    int64_t noted;    // the fleet's clock when `pending` was last brought up to date
} Neighbourhoods;

// A move must gain more than `epsilon`.
MUST_USE bool neighbourhoods_init(Neighbourhoods *search, Fleet *fleet, int width, double epsilon,
                                  Arena *arena, Error *error);

// Has every pair looked at again.
void neighbourhoods_reopen(Neighbourhoods *search);

// As RlheaSide.explore.
double neighbourhoods_explore(Neighbourhoods *search, Neighbourhood kind, double penalty);
