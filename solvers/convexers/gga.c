#include "solvers/convexers/gga.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LIFETIME = 3, // generations
};

#define WINNING_SHARE 0.1
#define GROUP_SPLIT 0.1 // the chance that a gene comes from the other parent than its group
#define MUTATION_RATE 0.1
#define MUTATION_STRIDE 0.1 // of a gene's whole range

static double perturb(Gga *gga, double gene) {
    double range = gga->options.range;
    return fmin(range, fmax(-range, gene + MUTATION_STRIDE * 2 * range * pcg32_normal(&gga->rng)));
}

bool gga_create(Gga *gga, GgaOptions options, uint64_t seed, Error *error) {
    *gga = (Gga){
        .options = options,
        .rng = pcg32_seeded(seed, 0),
        .members = allocate(2 * (size_t)options.population, sizeof(GgaMember), error),
    };
    for (int i = 0; gga->members && i < options.population; i++) {
        GgaMember *member = &gga->members[i];
        *member = (GgaMember){.age = i / 2 % LIFETIME, .competitive = i % 2 == 0};
        for (int j = 0; j < options.gene_count; j++) {
            member->genes[j] = i ? perturb(gga, options.initial[j]) : options.initial[j];
        }
    }
    memcpy(gga->champion.genes, options.initial, (size_t)options.gene_count * sizeof(double));
    return gga->members != NULL;
}

static GgaMember breed(Gga *gga, const GgaMember *winner, const GgaMember *mate) {
    GgaMember child = {0};
    bool group_from_winner = false;
    for (int i = 0; i < gga->options.gene_count; i++) {
        if (i % gga->options.group_size == 0) {
            group_from_winner = pcg32_below(&gga->rng, 2);
        }
        bool split = pcg32_uniform(&gga->rng) < GROUP_SPLIT;
        child.genes[i] = (group_from_winner != split ? winner : mate)->genes[i];
        if (pcg32_uniform(&gga->rng) < MUTATION_RATE) {
            child.genes[i] = perturb(gga, child.genes[i]);
        }
    }
    return child;
}

// An insertion sort, which is stable: competitors first, and the fittest first among them.
static void sort_members(GgaMember *members, int count) {
    for (int i = 1; i < count; i++) {
        GgaMember member = members[i];
        int place = i;
        for (; place > 0 && member.competitive &&
               (!members[place - 1].competitive || members[place - 1].fitness < member.fitness);
             place--) {
            members[place] = members[place - 1];
        }
        members[place] = member;
    }
}

bool gga_generation(Gga *gga, Error *error) {
    int population = gga->options.population;
    int competitors = (population + 1) / 2;
    GgaMember *members = gga->members;
    sort_members(members, population);
    if (!gga->options.race(gga->options.context, members, competitors, error)) {
        return false;
    }
    sort_members(members, competitors);
    gga->champion = members[0];

    // A child takes the place and the gender of each member that dies. The champion never does.
    int winners = (int)ceil(WINNING_SHARE * competitors);
    GgaMember *next = members + population;
    for (int i = 0; i < population; i++) {
        next[i] = members[i];
        if (++next[i].age >= LIFETIME && i > 0) {
            const GgaMember *winner = &members[pcg32_below(&gga->rng, winners)];
            int mate = competitors + pcg32_below(&gga->rng, population - competitors);
            next[i] = breed(gga, winner, &members[mate]);
            next[i].competitive = members[i].competitive;
        }
    }
    memcpy(members, next, (size_t)population * sizeof *members);
    return true;
}

void gga_free(Gga *gga) {
    free(gga->members);
    gga->members = NULL;
}
