#pragma once

#include <stdbool.h>

enum {
    MOST_CANDIDATES = 100,
};

typedef struct {
    int iterations;
    int patience;
    int candidates;
    int insertions;
    int deletions;

    bool learning;
    int solutions;
    int hashes;
    bool novelty;
    int episodes;
    int duration;
    int train_every;
    double discount;
    int sample;
    int batch;
    int epochs;
    double rate;
    double dropout;

    double pricing;
    int tenure;
    bool detours;
    double exploration;
    double tolerance;
    int mip_routes;
    int mip_offers;
    int mip_nodes;
    int mip_every;

    int factors;
} DqnSettings;
