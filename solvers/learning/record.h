// The story of some weights, which is stored with them: the runs that made them, and their learning
// curve. As JSON it is {"runs": [{seed, from_update, parameters}], "curve": [[update, episodes,
// cpu_seconds, training, validation]]}, and a checkpoint adds what resuming needs.
#pragma once

#include "base/buffer.h"
#include "solvers/framework/parameters.h"

#include <jansson.h>
#include <stdint.h>

// The first three count from random weights, over all runs.
typedef struct {
    double update;
    double episodes;
    double cpu_seconds;
    double training;   // the mean score of the sampled episodes since the point before, or NaN
    double validation; // the greedy policy's
} CurvePoint;

// Parses a record, or makes an empty one for NULL. The caller calls json_decref.
MUST_USE json_t *record_open(const char *text, Error *error);

MUST_USE bool record_add_run(json_t *record, uint64_t seed, const Parameter *parameters,
                             const void *settings, Error *error);

MUST_USE bool record_add_point(json_t *record, CurvePoint point, Error *error);

size_t record_point_count(const json_t *record);

// All zeros beyond the end.
CurvePoint record_point(const json_t *record, size_t index);

void record_write_csv(const json_t *record, Buffer *out);

// `title` must need no escaping.
void record_write_svg(const json_t *record, const char *title, Buffer *out);
