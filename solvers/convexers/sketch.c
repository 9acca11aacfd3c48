#include "solvers/convexers/sketch.h"

#include "solvers/permutation/permutation.h"

#define RANKS_A_UNIT 4.0

// Lists the customers in the order of their slots, and returns how many have one.
static int list_slots(const Region *region, int *customers) {
    double slack[OPSWTW_MAX_NODES];
    slack[0] = 0;
    int count = region->size - 1;
    for (int node = 1; node <= count; node++) {
        slack[node] = -region->sites[node].opens - region_distance(region, node, 0);
        customers[node - 1] = node;
    }
    permutation_sort(customers, count, slack);
    return count < SKETCH_SLOTS ? count : SKETCH_SLOTS;
}

void sketch_from_tour(const Region *region, const int *tour, float sketch[SKETCH_WIDTH]) {
    int positions[OPSWTW_MAX_NODES];
    int window_ranks[OPSWTW_MAX_NODES]; // among the visited
    permutation_invert(tour, region->size, positions);
    for (int node = 1, rank = 0; node < region->size; node++) {
        window_ranks[node] = rank;
        rank += positions[node] < positions[0];
    }
    int customers[OPSWTW_MAX_NODES];
    int slots = list_slots(region, customers);
    memset(sketch, 0, SKETCH_WIDTH * sizeof *sketch);
    for (int slot = 0; slot < slots; slot++) {
        int node = customers[slot];
        if (positions[node] > positions[0]) {
            sketch[2 * slot] = 1;
        } else {
            sketch[2 * slot + 1] = (float)((positions[node] - window_ranks[node]) / RANKS_A_UNIT);
        }
    }
}

void sketch_to_tour(const Region *region, const float sketch[SKETCH_WIDTH], Pcg32 *rng, int *tour) {
    int customers[OPSWTW_MAX_NODES];
    int slots = list_slots(region, customers);
    double ranks[OPSWTW_MAX_NODES] = {0};
    for (int slot = 0; slot < slots; slot++) {
        bool skipped = pcg32_uniform(rng) < sketch[2 * slot];
        ranks[customers[slot]] = skipped ? INFINITY : sketch[2 * slot + 1] * RANKS_A_UNIT;
    }
    for (int node = 1, rank = 0; node < region->size; node++) {
        ranks[node] += isinf(ranks[node]) ? 0 : rank++;
    }
    ranks[0] = INFINITY; // as the lowest index, it comes first among the skipped
    permutation_identity(tour, region->size);
    permutation_sort(tour, region->size, ranks);
}
