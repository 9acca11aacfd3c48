// The sections of a TSPLIB-like file. Each reader starts on the line that names its section.
#pragma once

#include "sim/common/instance_file.h"
#include "sim/cop/instance.h"

// Lines `id x y`, numbered from `first_id`. `points` has room for `count`, or is NULL to skip them.
MUST_USE bool cop_read_points(InstanceFile *file, int count, int first_id, Point *points,
                              Error *error);

// A symmetric matrix in one of TSPLIB's EDGE_WEIGHT_FORMATs.
MUST_USE bool cop_read_weights(InstanceFile *file, Cop *instance, Slice format, Error *error);

// Lines `id profit vertex...`. In a .cops file, ids and vertices count from 0, and the first line
// is the depot's.
MUST_USE bool cop_read_clusters(InstanceFile *file, Cop *instance, int count, Error *error);

// The last section of a .cops file, which must put each subgroup in a group of its own.
MUST_USE bool cop_read_groups(InstanceFile *file, int count, Error *error);
