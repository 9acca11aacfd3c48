#include "solvers/convexers/descent.h"

#include "solvers/convexers/exact.h"
#include "solvers/permutation/permutation.h"

#define LEAST_GAIN 1e-7

typedef void Move(int *tour, int a, int b);

typedef struct {
    Move *move; // NULL for none
    int a;
    int b;
    double rating;
} Choice;

typedef struct {
    Scenarios *scenarios;
    const Site *sites;
    int *tour;
    Choice best;
} Descent;

static void reverse(int *tour, int a, int b) {
    permutation_reverse(tour, a < b ? a : b, a < b ? b : a);
}

// Each kind of move is undone by its mirror image.
static void consider(Descent *descent, Move *move, int a, int b) {
    move(descent->tour, a, b);
    double rating = scenarios_rate(descent->scenarios, descent->tour, descent->best.rating);
    move(descent->tour, b, a);
    if (rating > descent->best.rating) {
        descent->best = (Choice){move, a, b, rating};
    }
}

// Whether the windows let the customer at one position come before that at another.
static bool may_precede(const Descent *descent, int earlier, int later) {
    return descent->sites[descent->tour[earlier]].opens <=
           descent->sites[descent->tour[later]].closes;
}

static void consider_visited(Descent *descent, int from) {
    int length = descent->scenarios->length;
    consider(descent, permutation_move, from, length);
    for (int to = from - 1; to >= 0 && may_precede(descent, from, to); to--) {
        consider(descent, permutation_move, from, to);
    }
    for (int to = from + 1; to < length && may_precede(descent, to, from); to++) {
        consider(descent, permutation_move, from, to);
        if (to > from + 1) {
            consider(descent, reverse, from, to);
        }
    }
}

static void consider_unvisited(Descent *descent, int from) {
    for (int to = descent->scenarios->length; to >= 0; to--) {
        bool in_time = to == 0 || may_precede(descent, to - 1, from);
        bool customer = descent->tour[to] != 0;
        if (in_time && customer) {
            consider(descent, permutation_swap, from, to);
        }
        if (customer && !may_precede(descent, from, to)) {
            break;
        }
        if (in_time) {
            consider(descent, permutation_move, from, to);
        }
    }
}

// Takes the best move of the customer at a position, if it is an improvement.
static bool improve(Descent *descent, int position, bool exact, double *score) {
    Scenarios *scenarios = descent->scenarios;
    descent->best = (Choice){.rating = scenarios->value + LEAST_GAIN};
    if (position < scenarios->length) {
        consider_visited(descent, position);
    } else {
        consider_unvisited(descent, position);
    }
    Choice best = descent->best;
    if (!best.move) {
        return false;
    }
    best.move(descent->tour, best.a, best.b);
    double new_score = exact ? exact_score(scenarios->region, descent->tour) : best.rating;
    if (new_score < *score - LEAST_GAIN) {
        best.move(descent->tour, best.b, best.a);
        return false;
    }
    *score = new_score;
    scenarios_follow(scenarios, descent->tour);
    return true;
}

// A positive number for the two neighbours of a visited customer.
static int neighbours_at(const int *tour, int position) {
    return 1 + (position ? tour[position - 1] : 0) * OPSWTW_MAX_NODES + tour[position + 1];
}

double descend(Scenarios *scenarios, bool exact, const int *settled, int *tour) {
    const Region *region = scenarios->region;
    // For each customer, the state of things when it last had no move: its neighbours if it was
    // visited, and otherwise minus the number of steps taken, from 1.
    int stuck[OPSWTW_MAX_NODES];
    memset(stuck, 0, (size_t)region->size * sizeof *stuck);
    for (int i = 0; settled && settled[i]; i++) {
        stuck[settled[i]] = neighbours_at(settled, i);
    }
    Descent descent = {.scenarios = scenarios, .sites = region->sites, .tour = tour};
    double rating = scenarios_follow(scenarios, tour);
    double score = exact ? exact_score(region, tour) : rating;
    int taken = 1;
    for (int quiet = 0, position = 0; quiet < region->size; quiet++) {
        position = (position + 1) % region->size;
        int node = tour[position];
        int state = position < scenarios->length ? neighbours_at(tour, position) : -taken;
        if (node == 0 || stuck[node] == state) {
            continue;
        }
        if (improve(&descent, position, exact, &score)) {
            taken++;
            quiet = -1;
        } else {
            stuck[node] = state;
        }
    }
    return score;
}
