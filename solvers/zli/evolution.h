// The evolutionary algorithm. Its population and its cache of results last from phase to phase.
#pragma once

#include "solvers/zli/filter.h"
#include "solvers/zli/variation.h"

typedef struct {
    int *chromosome;
    int id; // of its tour
    Strategy strategy;
} Individual;

typedef struct {
    Job *job;
    const ZliSettings *settings;
    const Genome *genome;
    TourArchive cache;
    Filter filter;
    CheckOptions fidelity;
    int64_t evaluations; // tours sent to the server

    int count; // of individuals: the population, then any offspring
    Individual *individuals;
    int *chromosomes;
    int *ids; // this and the rest are scratch, with an entry an individual
    bool *passes;
    CheckResult *results;
} Evolution;

// Starts from random tours. The genome has at least three genes.
MUST_USE bool evolution_create(Evolution *evolution, Job *job, const Genome *genome, Error *error);

typedef struct {
    int fidelity; // samples a tour
    int evaluations;
    FilterUse filter;
} Phase;

// It ends when job_spent reaches `until`, if its evaluations last that long.
MUST_USE bool evolution_run(Evolution *evolution, Phase phase, double until, Error *error);

void evolution_free(Evolution *evolution);
