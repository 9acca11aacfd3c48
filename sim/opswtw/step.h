// Playing a leg at a time. A solver's own rollouts can call these directly.
#pragma once

#include "sim/opswtw/instance.h"

void opswtw_start(const Instance *instance, Episode *episode);

// Travels to the node at `index`. The caller makes sure that it has not been visited.
Step opswtw_step(const Instance *instance, Episode *episode, int index, int noise, RngKind rng);
