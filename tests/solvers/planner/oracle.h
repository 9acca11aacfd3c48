// Tiny instances, and their optima by brute force on the simulator's own rules.
#pragma once

#include "solvers/planner/plan.h"

// Only the first `playable` nodes matter. Any others open too late, and just make overtime dear.
typedef struct {
    Opswtw *instance;
    int playable;
} Tiny;

// Has an asymmetric matrix with zeros in it, and at times odd prizes or a window at the depot.
Tiny tiny_random(int playable, uint64_t seed);

// Its nodes have no prize, are open until the limit, and are `distance` apart.
Tiny tiny_uniform(int playable, int n_nodes, int time_limit, int distance);
void tiny_set_distance(Tiny tiny, int from, int to, int distance);

// The exact expected score of the plan, or of the best policy if it is NULL.
double tiny_expectimax(Tiny tiny, const Plan *plan);

double tiny_best_tour(Tiny tiny);

// Its settings last until the process ends.
Job planner_job(const Opswtw *instance, const char *assignments);
