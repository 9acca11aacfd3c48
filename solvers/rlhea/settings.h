#pragma once

#include <stdbool.h>

enum {
    MOST_PARENTS = 3,
    MOST_NEIGHBOURS = 31,
};

typedef struct {
    int generations;
    int population;
    int parents;
    int restart_after;
    int memory;
    double quality_weight;
    double mutation;
    int mutation_length;

    bool learning;
    double rate;
    double discount;
    double greed;
    double reward_decay;
    bool oscillation;
    int window;
    int neighbours;

    bool screening;
    int factors;
} RlheaSettings;
