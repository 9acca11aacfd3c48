// Makes clusters by the rule of Angelelli, Archetti and Vindigni's benchmark.
#pragma once

#include "sim/cop/instance.h"

typedef enum {
    COP_PROFIT_COUNT = 1,  // g1: a vertex is worth 1
    COP_PROFIT_SPREAD = 2, // g2: it is worth 1 to 100, by its number
} CopProfitRule;

// Cuts the vertices after the depot, in order, into `count` blocks, and widens each so that it
// overlaps its neighbours.
MUST_USE bool cop_add_blocks(Cop *instance, int count, CopProfitRule rule, Error *error);

MUST_USE Instance *cop_generate(int n_nodes, uint32_t seed, Error *error);
