#pragma once

#include "server/batches.h"

// Adds a batch's id and state to an open JSON object. Hold the batch's lock.
void episode_state_emit(Buffer *out, const Batch *batch, bool with_tours);
