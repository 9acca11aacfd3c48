// The gender-based genetic algorithm (GGA), a configurator. Trials are dear, so only one gender
// competes; the other is never tried, and keeps the population diverse.
#pragma once

#include "base/error.h"
#include "sim/random/pcg32.h"

enum {
    GGA_MAX_GENES = 64,
};

typedef struct {
    double genes[GGA_MAX_GENES];
    double fitness; // in the latest race, where more is better
    int age;
    bool competitive;
} GgaMember;

// Sets the fitness of each entrant, on the same trials for all.
typedef bool GgaRace(void *context, GgaMember *entrants, int count, Error *error);

typedef struct {
    int gene_count;
    int group_size; // consecutive genes that belong together, and tend to be inherited together
    double range;   // each gene is within this of 0
    const double *initial; // one member starts as these genes, and the others around them
    int population;        // at least 4
    GgaRace *race;
    void *context;
} GgaOptions;

typedef struct {
    GgaOptions options;
    Pcg32 rng;
    GgaMember *members; // `population` of them, and room for children
    GgaMember champion; // of the latest race
} Gga;

MUST_USE bool gga_create(Gga *gga, GgaOptions options, uint64_t seed, Error *error);

// Races the competitive members, mates the winners with the others, and retires the old.
MUST_USE bool gga_generation(Gga *gga, Error *error);

void gga_free(Gga *gga);
