#pragma once

#include <stdbool.h>

typedef struct {
    int generations;
    int population;
    int patience;
    int restart_after;
    double mutation;
    bool learning;
    double reward;
    double penalisation;
    double compensation;
    bool adaptive;

    double optimism;
    double kick_share;

    int scenarios;
    int simulations;
    double confidence;
    int factors;
} HeaSettings;
