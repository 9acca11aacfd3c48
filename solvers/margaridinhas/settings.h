// The parameters of `margaridinhas`, which its table in margaridinhas.c explains.
#pragma once

#include <stdbool.h>

typedef struct {
    int screening_samples;

    int warm_starts;
    int iterations;
    int samples;
    double feasibility;
    double gap;
    bool penalties;
    bool cuts;
    bool growth;
    int mip_nodes;
    int mip_rounds;
    double mip_gap;

    int population;
    int generations;
    int generation_samples;
    int parents;
    int archived_parents;
    double mutation;
    int restarts;

    int finalists;
    int final_samples;
} MargaridinhasSettings;
