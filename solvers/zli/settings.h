// The parameters of `zli`, which its table in zli.c explains.
#pragma once

#include <stdbool.h>

typedef struct {
    int runs;
    int screening_samples;
    double screening_risk;

    int evaluations;
    int late_evaluations;
    int fidelity;
    int late_fidelity;
    bool cache;

    int population;
    int offspring;
    double tournament;
    bool self_adaptation;
    double learning_rate;
    double operator_change;

    bool classifier;
    double least_feasibility;
    int trees;
    int classifier_tours;

    bool kriging;
    int kriging_tours;
    int cluster_size;
    int refit_interval;

    int finalists;
    int final_samples;
} ZliSettings;
