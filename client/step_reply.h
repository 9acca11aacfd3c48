// Reads the reply to a batched step. Jansson would take longer over it than a policy takes to
// decide, so this scans the few flat arrays by hand.
#pragma once

#include "sim/problem.h"

// The `fields` to ask for, as JSON.
#define STEP_REPLY_FIELDS "[\"tour_time\",\"reward\",\"penalty\",\"feasible\",\"done\"]"

// Applies the reply to each of `size` states whose node was not 0.
MUST_USE bool step_reply_read(const char *reply, const int *nodes, int size, Episode *states,
                              Error *error);
