// Instance references, as the JSON text that requests carry. Each function replaces `reference`.
#pragma once

#include "sim/problem.h"

// An instance of a competition.
void reference_named(Buffer *reference, const char *competition, const char *name);

// An OPSWTW instance that the server generates on the spot.
void reference_generated(Buffer *reference, int n_nodes, uint32_t seed);

// Any instance in memory. It travels with each request, and needs no token.
void reference_inline(Buffer *reference, const Instance *instance);
