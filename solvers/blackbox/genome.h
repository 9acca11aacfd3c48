// Tours as chromosomes: permutations of the nodes that are worth keeping. Gene 0 is the depot, and
// ends the tour, so the genes after it are inactive.
#pragma once

#include "sim/opswtw/instance.h"
#include "solvers/blackbox/tour_archive.h"

typedef struct {
    int size;
    int numbers[OPSWTW_MAX_NODES];   // each gene's node
    int genes[OPSWTW_MAX_NODES + 1]; // each kept node's gene, by number
} Genome;

// Whether to keep a node, given how the tour that visits it alone did.
typedef bool ScreeningRule(const CheckResult *alone, double threshold);

// Simulates every one-node tour, and keeps the depot and the nodes that pass. With no samples, it
// keeps them all.
MUST_USE bool genome_screen(Genome *genome, Job *job, int samples, ScreeningRule *passes,
                            double threshold, Error *error);

// Finds or adds the tour that a chromosome stands for.
MUST_USE bool genome_intern(const Genome *genome, const int *chromosome, TourArchive *archive,
                            int *id, Error *error);

// A chromosome for a tour of kept nodes, with the inactive genes in random order.
void genome_encode(const Genome *genome, Route tour, Pcg32 *rng, int *chromosome);
