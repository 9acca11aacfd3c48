// REINFORCE (Williams): the gradient that makes a walk's better episodes more probable.
#pragma once

#include "solvers/learning/walk.h"

// What the episodes of a walk gained at each place.
typedef struct {
    int places;   // columns: those of the largest map
    float *gains; // a row an episode
    int episodes;
} Ledger;

// Empties a Ledger that is {0} or has been used, and sizes it for the walk.
MUST_USE bool ledger_begin(Ledger *ledger, const Walk *walk, Error *error);

static inline float *ledger_row(const Ledger *ledger, int episode) {
    return ledger->gains + (size_t)episode * ledger->places;
}

// The mean score of `count` episodes from `first` on.
double ledger_mean(const Ledger *ledger, int first, int count);

void ledger_free(Ledger *ledger);

// What an episode is compared with.
typedef enum {
    BASELINE_SHARED, // the mean score of the episodes on the same map, as in POMO
    // The same, but a move answers only for the places that were open when it was made and that
    // open within `horizon` of the first of them. The rest is noise to it.
    BASELINE_BY_PLACE,
    BASELINE_MOVING, // a moving average of earlier batches' scores
} Baseline;

// "shared", "by-place", "moving", NULL.
extern const char *const baseline_names[];

typedef struct {
    Baseline baseline;
    float average;        // for BASELINE_MOVING
    float horizon;        // for BASELINE_BY_PLACE
    const float *entropy; // the weight of the entropy bonus on each map
} Reinforcement;

// Adds the gradient of the mean loss an episode to the tape that recorded a finished, sampled walk.
MUST_USE bool reinforce(const Walk *walk, const Ledger *ledger, const Reinforcement *options,
                        Error *error);
