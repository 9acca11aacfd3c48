// Adaptive large neighbourhood search, the baseline of Zhang et al. (2023), section 5.1.
#pragma once

#include "solvers/solver.h"

typedef struct {
    int iterations;
    int samples;
    int repair_samples;
    double start_temperature;
    double end_temperature;
    double cooling_step;
    double weight_decay;
    double score_best;
    double score_better;
    double score_accepted;
    double modest_least;
    double modest_most;
    double severe_least;
    double severe_most;
    bool screen;
    int batch;
} AlnsSettings;

extern const Solver alns_solver;
