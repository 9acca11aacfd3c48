// The files of CTOP: the layout of Archetti et al. and of Tarantilis et al., and solutions.
#pragma once

#include "sim/ctop/instance.h"

MUST_USE Instance *ctop_read(Slice file, const InstanceOptions *options, Error *error);

// That layout, then a line SERVICE_COUNTS.
void ctop_write(const Instance *base, Buffer *out);

// One route a line. A line that holds only the solution's profit is left out.
MUST_USE bool ctop_read_solution(const Instance *instance, Slice file, Solution *solution,
                                 Error *error);
