// The parameters of `convexers`, which its tables in convexers.c explain.
#pragma once

#include <stdbool.h>

typedef struct {
    int workers;
    int effort;
    int scenarios;
    bool exact;
    bool relinking;
    bool reactive;
    bool restarts;
    bool autoencoder;
    const char *tuning;
    const char *model;
} ConvexersSettings;

typedef struct {
    int least_nodes;
    int most_nodes;

    int instances;
    int effort;
    int updates;

    int tuning_instances;
    int tuning_effort;
    int population;
    int generations;
} ConvexersTraining;
