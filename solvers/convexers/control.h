// Hyper-parameterised search: each decision of a worker is a logistic model of how its search is
// going. The configurator learns the weights.
#pragma once

#include "base/buffer.h"

typedef enum {
    DECISION_SIZE,    // how many customers the antithesis reorders
    DECISION_ENDING,  // the chance that they are those at the tour's end
    DECISION_GREEDY,  // the chance that the antithesis is improved before relinking
    DECISION_ACCEPT,  // the chance that a worse synthesis becomes the thesis
    DECISION_RESTART, // the chance of a restart
    DECISION_COUNT,
} Decision;

// Each is on 0..1.
typedef enum {
    FEATURE_BIAS,
    FEATURE_BUDGET,        // spent
    FEATURE_RESTARTS,      // so far
    FEATURE_RESTART_AGE,   // moves since the last one
    FEATURE_RESTART_STALL, // moves since the best tour of this restart
    FEATURE_STALL,         // moves since the worker's best tour
    FEATURE_GAP,           // from the thesis to the best tour of all workers
    FEATURE_COUNT,
} Feature;

typedef struct {
    double weights[DECISION_COUNT][FEATURE_COUNT];
} Control;

// Constant decisions, untuned.
extern const Control control_plain;

// On 0..1.
double control_decide(const Control *control, Decision decision,
                      const double features[FEATURE_COUNT]);

// The JSON file of tuned values. `origin` says how they were made.
void control_write(const Control *control, const char *origin, Buffer *out);
MUST_USE bool control_read(Control *control, Slice text, Error *error);
