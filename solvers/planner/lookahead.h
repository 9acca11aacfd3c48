// Playing by a table of values. Each choice looks one leg ahead from the true time, over the leg's
// real outcomes, so the grid only ever prices what comes after.
#pragma once

#include "sim/random/pcg32.h"
#include "solvers/planner/values.h"

typedef struct {
    int site;
    Ticks time;
    const bool *visited; // by node index
} Position;

typedef struct {
    int site;
    double value;
} Choice;

// Any unvisited site may be chosen, even a closed one: a detour can make the way home safer.
Choice lookahead_choose(const Terrain *terrain, const Values *values, Position position);

typedef struct {
    double mean;
    double standard_error;
} Estimate;

// Estimates the expected score of these choices without bias, from at least two episodes in the
// simulator. Each leg's luck, as the values price it, has mean zero and is taken out, which leaves
// little variance. Unless NULL, `departures` receives the mean time of setting out for each site
// that was visited.
MUST_USE bool lookahead_rehearse(const Terrain *terrain, const Values *values, int episodes,
                                 Pcg32 *rng, Estimate *estimate, Ticks *departures, Error *error);
