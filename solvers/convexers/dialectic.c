#include "solvers/convexers/dialectic.h"

#include "solvers/permutation/permutation.h"

// Sorting by any one moment of each window will do, and random moments give many orders.
void dialectic_line_up(const Region *region, int *customers, int count, Pcg32 *rng) {
    double moments[OPSWTW_MAX_NODES];
    for (int i = 0; i < count; i++) {
        const Site *site = &region->sites[customers[i]];
        moments[customers[i]] = site->opens + pcg32_uniform(rng) * (site->closes - site->opens);
    }
    permutation_sort(customers, count, moments);
}

void dialectic_oppose_within(const Region *region, int *tour, int count, Pcg32 *rng) {
    int length = permutation_find(tour, 0);
    count = count < length ? count : length;
    dialectic_line_up(region, tour + pcg32_below(rng, length - count + 1), count, rng);
}

void dialectic_oppose_ending(const Region *region, int *tour, int count, Pcg32 *rng) {
    int length = permutation_find(tour, 0);
    int first = count < length ? length - count : 0;
    int earliest = first ? region->sites[tour[first - 1]].opens : 0;
    int wanted = 1 + pcg32_below(rng, count);
    pcg32_shuffle(rng, tour + length + 1, region->size - length - 1);
    int end = length; // the depot's position, as customers are brought before it
    for (int i = length + 1; i < region->size && end - length < wanted; i++) {
        if (region->sites[tour[i]].closes >= earliest) {
            permutation_move(tour, i, end++);
        }
    }
    dialectic_line_up(region, tour + first, end - first, rng);
    permutation_move(tour, end, first + pcg32_below(rng, end - first + 1));
}

// The position whose swap is best, or -1 when the walk has arrived. Inactive positions of the
// antithesis need no swap.
static int best_swap(Scenarios *scenarios, int *walk, const int *positions, const int *antithesis,
                     int length) {
    int best = -1;
    double best_rating = -INFINITY;
    for (int i = 0; i <= length; i++) {
        if (walk[i] == antithesis[i]) {
            continue;
        }
        permutation_swap(walk, i, positions[antithesis[i]]);
        double rating = scenarios_rate(scenarios, walk, best_rating);
        permutation_swap(walk, i, positions[antithesis[i]]);
        if (rating > best_rating) {
            best_rating = rating;
            best = i;
        }
    }
    return best;
}

void dialectic_relink(Scenarios *scenarios, const int *thesis, const int *antithesis,
                      int *synthesis) {
    int size = scenarios->region->size;
    size_t bytes = (size_t)size * sizeof(int);
    int walk[OPSWTW_MAX_NODES];
    int positions[OPSWTW_MAX_NODES];
    memcpy(walk, thesis, bytes);
    memcpy(synthesis, antithesis, bytes);
    permutation_invert(walk, size, positions);
    int length = permutation_find(antithesis, 0);
    double best_rating = -INFINITY;
    scenarios_follow(scenarios, walk);
    for (int at; (at = best_swap(scenarios, walk, positions, antithesis, length)) >= 0;) {
        int from = positions[antithesis[at]];
        permutation_swap(walk, at, from);
        positions[walk[at]] = at;
        positions[walk[from]] = from;
        double rating = scenarios_follow(scenarios, walk);
        if (rating > best_rating) {
            best_rating = rating;
            memcpy(synthesis, walk, bytes);
        }
    }
}
