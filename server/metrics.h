// Counters for Prometheus.
#pragma once

#include "base/buffer.h"

#include <stdint.h>

typedef struct Metrics Metrics;

typedef enum {
    COUNTER_STEPS,
    COUNTER_TOURS,
    COUNTER_SAMPLES,
    COUNTER_COUNT,
} Counter;

MUST_USE Metrics *metrics_create(Error *error);
void metrics_destroy(Metrics *metrics);

void metrics_add(Metrics *metrics, Counter counter, int64_t amount);

// `route` is an index into the route table, or its length for a request that matched no route.
void metrics_add_request(Metrics *metrics, size_t route, int status, double seconds);

// Both write Prometheus's text format.
void metrics_write(const Metrics *metrics, Buffer *out);
void metrics_write_gauge(Buffer *out, const char *name, const char *help, double value);
