// The files of OPSWTW: the instance CSV, its optional distance matrix, and a tour.
#pragma once

#include "sim/opswtw/instance.h"

// The matrix comes from `options`, which may be NULL, or follows the nodes in the same file.
MUST_USE Instance *opswtw_read(Slice file, const InstanceOptions *options, Error *error);

// The 2021 file, byte for byte. If the instance has a matrix, an empty line and the matrix follow.
void opswtw_write(const Instance *instance, Buffer *out);

MUST_USE bool opswtw_read_tour(const Instance *instance, Slice file, Solution *solution,
                               Error *error);
