#include "solvers/rlhea/population.h"

#include <math.h>

bool individual_init(Individual *individual, int customers, Arena *arena, Error *error) {
    *individual =
        (Individual){arena_allocate(arena, customers, sizeof(int), error), {INFINITY, INFINITY}};
    return individual->links != NULL;
}

void individual_copy(Individual *into, const Individual *from, int customers) {
    memcpy(into->links, from->links, (size_t)customers * sizeof(int));
    into->standing = from->standing;
}

bool standing_is_better(Standing a, Standing b) {
    return a.excess != b.excess ? a.excess < b.excess : a.cost < b.cost;
}

static Individual *individuals(int count, int customers, Arena *arena, Error *error) {
    Individual *all = arena_allocate(arena, count, sizeof *all, error);
    int *links = arena_allocate(arena, (size_t)count * customers, sizeof(int), error);
    for (int i = 0; all && links && i < count; i++) {
        all[i].links = links + (size_t)i * customers;
    }
    return links ? all : NULL;
}

bool rlhea_population_init(RlheaPopulation *population, const RlheaSettings *settings,
                           int customers, Arena *arena, Error *error) {
    int room = settings->population + 1;
    *population = (RlheaPopulation){
        .settings = settings,
        .customers = customers,
        .members = individuals(room, customers, arena, error),
        .distances = arena_allocate(arena, (size_t)room * room, sizeof(int), error),
        .memory = individuals(settings->memory, customers, arena, error),
    };
    return population->members && population->distances && population->memory;
}

static int *distances_from(const RlheaPopulation *population, int member) {
    return population->distances + (size_t)member * (population->settings->population + 1);
}

static void evict(RlheaPopulation *population, int member) {
    int later = --population->size - member;
    Individual spare = population->members[member];
    memmove(&population->members[member], &population->members[member + 1], later * sizeof spare);
    population->members[population->size] = spare;
    for (int i = 0; i < population->size; i++) {
        int *row = distances_from(population, i);
        const int *old = distances_from(population, i + (i >= member));
        memmove(row, old, member * sizeof *row);
        memmove(row + member, old + member + 1, later * sizeof *row);
    }
}

static double distance_to_the_rest(const RlheaPopulation *population, int member) {
    int least = population->customers;
    for (int i = 0; i < population->size; i++) {
        int distance = distances_from(population, member)[i];
        least = i != member && distance < least ? distance : least;
    }
    return least;
}

typedef struct {
    double least;
    double most;
} Extent;

static Extent widened(Extent extent, double value) {
    return (Extent){fmin(extent.least, value), fmax(extent.most, value)};
}

static double place_in(Extent extent, double value) {
    return extent.most > extent.least ? (value - extent.least) / (extent.most - extent.least) : 0;
}

// Any infeasible member goes before a feasible one.
static int least_fit(const RlheaPopulation *population) {
    const Individual *members = population->members;
    Extent costs = {INFINITY, -INFINITY};
    Extent distances = costs;
    int worst = 0;
    for (int i = 0; i < population->size; i++) {
        costs = widened(costs, members[i].standing.cost);
        distances = widened(distances, distance_to_the_rest(population, i));
        worst = members[i].standing.excess > members[worst].standing.excess ? i : worst;
    }
    if (members[worst].standing.excess > 0) {
        return worst;
    }
    double weight = population->settings->quality_weight;
    double least = INFINITY;
    for (int i = 0; i < population->size; i++) {
        double fitness = weight * (1 - place_in(costs, members[i].standing.cost)) +
                         (1 - weight) * place_in(distances, distance_to_the_rest(population, i));
        if (fitness < least) {
            least = fitness;
            worst = i;
        }
    }
    return worst;
}

void rlhea_population_offer(RlheaPopulation *population, const Individual *newcomer) {
    int place = population->size;
    for (int i = 0; i < place; i++) {
        int distance = 0;
        for (int c = 0; c < population->customers; c++) {
            distance += population->members[i].links[c] != newcomer->links[c];
        }
        if (distance == 0) {
            return;
        }
        distances_from(population, i)[place] = distances_from(population, place)[i] = distance;
    }
    individual_copy(&population->members[place], newcomer, population->customers);
    if (++population->size > population->settings->population) {
        evict(population, least_fit(population));
    }
}

void rlhea_population_halve(RlheaPopulation *population, Pcg32 *rng) {
    for (int size = population->size, kept = (size + 1) / 2; size > kept; size--) {
        const Individual *members = population->members;
        int best = 0;
        for (int i = 0; i < size; i++) {
            best = standing_is_better(members[i].standing, members[best].standing) ? i : best;
        }
        int other = best + 1 + pcg32_below(rng, size - 1);
        evict(population, other < size ? other : other - size);
    }
}

void rlhea_remember(RlheaPopulation *population, const Individual *optimum) {
    int64_t place = population->remembered++ % population->settings->memory;
    individual_copy(&population->memory[place], optimum, population->customers);
}

const Individual *rlhea_recall(const RlheaPopulation *population, Pcg32 *rng) {
    int room = population->settings->memory;
    int count = population->remembered < room ? (int)population->remembered : room;
    int64_t oldest = population->remembered - count;
    return &population->memory[(oldest + pcg32_below(rng, (count + 1) / 2)) % room];
}
