#include "solvers/rlhea/evolution.h"

#include "solvers/rlhea/crossover.h"
#include "solvers/rlhea/descent.h"

#include <math.h>

typedef struct {
    Job *job;
    const RlheaSettings *settings;
    RlheaSide *side;
    RlheaPopulation population;
    EdgeAssembly eax;
    RlheaDescent descent;
    Individual child;
    Individual *best;
    int idle; // generations
} Evolution;

// Improves the side's solution, and offers it to the population.
static void educate(Evolution *rlhea) {
    Individual *child = &rlhea->child;
    child->standing = rlhea_descend(&rlhea->descent, child->links);
    Standing clearly = {child->standing.cost + rlhea->side->epsilon, child->standing.excess};
    if (standing_is_better(clearly, rlhea->best->standing)) {
        individual_copy(rlhea->best, child, rlhea->side->customers);
        rlhea->idle = 0;
    }
    rlhea_remember(&rlhea->population, child);
    rlhea_population_offer(&rlhea->population, child);
}

static bool toss(Evolution *rlhea) {
    return pcg32_below(&rlhea->job->rng, 2);
}

static void populate(Evolution *rlhea) {
    int tries = rlhea->settings->population;
    do {
        rlhea->side->construct(rlhea->side, toss(rlhea));
        educate(rlhea);
    } while (--tries > 0 && !job_should_stop(rlhea->job));
}

static void restart(Evolution *rlhea) {
    RlheaPopulation *population = &rlhea->population;
    rlhea_population_halve(population, &rlhea->job->rng);
    for (int wanted = rlhea->settings->population - population->size;
         wanted > 0 && !job_should_stop(rlhea->job); wanted--) {
        if (toss(rlhea)) {
            rlhea_population_offer(population, rlhea_recall(population, &rlhea->job->rng));
        } else {
            rlhea->side->construct(rlhea->side, false);
            educate(rlhea);
        }
    }
    rlhea->idle = 0;
}

// The last parent's edges are diluted least, so that is the youngest of the three.
static void choose_parents(Evolution *rlhea, int *parents) {
    int size = rlhea->population.size;
    int count = rlhea->settings->parents;
    int youngest = 0;
    for (int i = 0; i < count; i++) {
        do {
            parents[i] = pcg32_below(&rlhea->job->rng, size);
        } while (i > 0 && i < size && (parents[i] == parents[0] || parents[i] == parents[i - 1]));
        youngest = parents[i] > parents[youngest] ? i : youngest;
    }
    int last = parents[count - 1];
    parents[count - 1] = parents[youngest];
    parents[youngest] = last;
}

static void breed(Evolution *rlhea) {
    const RlheaSettings *settings = rlhea->settings;
    RlheaSide *side = rlhea->side;
    const Individual *members = rlhea->population.members;
    int parents[MOST_PARENTS] = {0};
    choose_parents(rlhea, parents);
    individual_copy(&rlhea->child, &members[parents[0]], side->customers);
    for (int i = 1; i < settings->parents; i++) {
        edge_assembly_cross(&rlhea->eax, rlhea->child.links, members[parents[i]].links);
    }
    side->load(side, rlhea->child.links);
    if (pcg32_uniform(&rlhea->job->rng) < settings->mutation) {
        for (int i = 0; i < settings->mutation_length; i++) {
            side->mutate(side);
        }
    }
    rlhea->idle++;
    educate(rlhea);
    if (rlhea->idle > settings->restart_after) {
        restart(rlhea);
    }
}

bool rlhea_evolve(Job *job, RlheaSide *side, Individual *best, Arena *arena, Error *error) {
    const RlheaSettings *settings = job->settings;
    Evolution rlhea = {.job = job,
                       .settings = settings,
                       .side = side,
                       .descent = {.job = job, .side = side, .record = INFINITY},
                       .best = best};
    if (!rlhea_population_init(&rlhea.population, settings, side->customers, arena, error) ||
        !edge_assembly_init(&rlhea.eax, side, &job->rng, arena, error) ||
        !individual_init(&rlhea.child, side->customers, arena, error) ||
        !individual_init(best, side->customers, arena, error)) {
        return false;
    }
    populate(&rlhea);
    for (int64_t done = 0; job_spent(job, (double)done, settings->generations) < 1; done++) {
        breed(&rlhea);
        job_report(job, job_spent(job, (double)done, settings->generations),
                   fabs(best->standing.cost));
    }
    return true;
}
