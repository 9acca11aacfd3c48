#include "solvers/margaridinhas/surrogate.h"

#include "base/stopwatch.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

#define LEAST_SECONDS 1e-3

static int arc_count(const Surrogate *surrogate) {
    return (int)(surrogate->arcs.size / sizeof(Arc));
}

static Arc *arc_at(const Surrogate *surrogate, int column) {
    return (Arc *)surrogate->arcs.data + column;
}

static int column_of(const Surrogate *surrogate, int from, int to) {
    return surrogate->columns[from * surrogate->size + to];
}

static void add_arcs(Surrogate *surrogate, const Opswtw *instance, const Genome *genome) {
    for (int from = 0; from < genome->size; from++) {
        for (int to = 0; to < genome->size; to++) {
            int origin = genome->numbers[from] - 1;
            int end = genome->numbers[to] - 1;
            int arrival = instance->nodes[origin].opens + opswtw_distance(instance, origin, end);
            int column = -1;
            if (from != to && arrival <= instance->nodes[end].closes) {
                column = mip_add_column(&surrogate->mip, (MipColumn){.upper = 1, .integer = true});
                Arc arc = {.from = from, .to = to, .prize = instance->nodes[end].prize};
                buffer_append(&surrogate->arcs, &arc, sizeof arc);
            }
            surrogate->columns[from * genome->size + to] = column;
        }
    }
}

// As much enters a node as leaves it: at most one arc, and exactly one at the depot.
static void add_flow(Surrogate *surrogate) {
    Mip *mip = &surrogate->mip;
    for (int node = 0; node < surrogate->size; node++) {
        int balance = mip_add_row(mip, 0, 0);
        int outflow = mip_add_row(mip, node == 0, 1);
        for (int other = 0; other < surrogate->size; other++) {
            if (column_of(surrogate, other, node) >= 0) {
                mip_add_term(mip, balance, column_of(surrogate, other, node), 1);
            }
            if (column_of(surrogate, node, other) >= 0) {
                mip_add_term(mip, balance, column_of(surrogate, node, other), -1);
                mip_add_term(mip, outflow, column_of(surrogate, node, other), 1);
            }
        }
    }
}

bool surrogate_create(Surrogate *surrogate, const Opswtw *instance, const Genome *genome,
                      Error *error) {
    size_t size = (size_t)genome->size;
    *surrogate = (Surrogate){
        .size = genome->size,
        .deadline = INFINITY,
        .columns = allocate(size * size, sizeof(int), error),
    };
    if (!surrogate->columns) {
        return false;
    }
    add_arcs(surrogate, instance, genome);
    if (!buffer_check(&surrogate->arcs, error)) {
        return false;
    }
    add_flow(surrogate);
    surrogate->size_row = mip_add_row(&surrogate->mip, 0, 0);
    for (int column = 0; column < arc_count(surrogate); column++) {
        mip_add_term(&surrogate->mip, surrogate->size_row, column, 1);
    }
    surrogate->values = allocate((size_t)surrogate->mip.column_count, sizeof(double), error);
    return surrogate->values && mip_check(&surrogate->mip, error);
}

// The node after `from` in the last solution, or -1 if it is not visited.
static int successor(const Surrogate *surrogate, int from) {
    for (int to = 0; to < surrogate->size; to++) {
        int column = column_of(surrogate, from, to);
        if (column >= 0 && surrogate->values[column] > 0.5) {
            return to;
        }
    }
    return -1;
}

// Lists the cycle through `start`, which comes last, and returns its length.
static int follow_cycle(const Surrogate *surrogate, int start, int *cycle) {
    int length = 0;
    int at = start;
    do {
        at = cycle[length++] = successor(surrogate, at);
    } while (at != start);
    return length;
}

// Dantzig, Fulkerson and Johnson's row: k customers have fewer than k arcs among them.
static void forbid_subtour(Surrogate *surrogate, const int *cycle, int length) {
    int row = mip_add_row(&surrogate->mip, -INFINITY, length - 1);
    for (int i = 0; i < length * length; i++) {
        int column = column_of(surrogate, cycle[i / length], cycle[i % length]);
        if (column >= 0) {
            mip_add_term(&surrogate->mip, row, column, 1);
        }
    }
}

// Returns whether the last solution had any cycle that misses the depot.
static bool forbid_subtours(Surrogate *surrogate) {
    bool seen[OPSWTW_MAX_NODES] = {false};
    int cycle[OPSWTW_MAX_NODES];
    bool any = false;
    for (int start = 0; start < surrogate->size; start++) {
        if (seen[start] || successor(surrogate, start) < 0) {
            continue;
        }
        int length = follow_cycle(surrogate, start, cycle);
        for (int i = 0; i < length; i++) {
            seen[cycle[i]] = true;
        }
        if (start != 0) {
            forbid_subtour(surrogate, cycle, length);
            any = true;
        }
    }
    return any;
}

// Solves again while there are subtours. Each solve is a relaxation, so its bound holds throughout.
static bool solve(Surrogate *surrogate, int max_arcs, bool with_penalties, int *route,
                  MipOutcome *outcome, Error *error) {
    mip_set_upper(&surrogate->mip, surrogate->size_row, max_arcs);
    for (int column = 0; column < arc_count(surrogate); column++) {
        const Arc *arc = arc_at(surrogate, column);
        mip_set_gain(&surrogate->mip, column, arc->prize + (with_penalties ? arc->penalty : 0));
    }
    MipLimits limits = surrogate->limits;
    for (int round = 1;; round++) {
        limits.seconds = fmax(surrogate->deadline - stopwatch_now(), LEAST_SECONDS);
        if (!mip_solve(&surrogate->mip, limits, surrogate->values, outcome, error)) {
            return false;
        }
        if (!outcome->found) {
            return true;
        }
        follow_cycle(surrogate, 0, route);
        if (!forbid_subtours(surrogate) || round == surrogate->rounds ||
            stopwatch_now() > surrogate->deadline) {
            return true;
        }
    }
}

bool surrogate_propose(Surrogate *surrogate, int max_arcs, int *route, Error *error) {
    MipOutcome outcome;
    route[0] = 0;
    return solve(surrogate, max_arcs, true, route, &outcome, error);
}

bool surrogate_bound(Surrogate *surrogate, int max_arcs, double *bound, Error *error) {
    MipOutcome outcome;
    int route[OPSWTW_MAX_NODES];
    if (!solve(surrogate, max_arcs, false, route, &outcome, error)) {
        return false;
    }
    *bound = outcome.bound;
    return true;
}

// The column of a route's arc, counted from 0.
static int column_along(const Surrogate *surrogate, const int *route, int arc) {
    return column_of(surrogate, arc ? route[arc - 1] : 0, route[arc]);
}

void surrogate_learn(Surrogate *surrogate, const int *route, double penalty) {
    int arcs = permutation_find(route, 0) + 1;
    for (int i = 0; i < arcs; i++) {
        Arc *arc = arc_at(surrogate, column_along(surrogate, route, i));
        arc->penalty += (penalty / arcs - arc->penalty) / ++arc->shares;
    }
}

void surrogate_cut(Surrogate *surrogate, const int *route, bool feasible) {
    int arcs = permutation_find(route, 0) + feasible;
    int row = mip_add_row(&surrogate->mip, -INFINITY, arcs - 1);
    for (int i = 0; i < arcs; i++) {
        mip_add_term(&surrogate->mip, row, column_along(surrogate, route, i), 1);
    }
}

void surrogate_free(Surrogate *surrogate) {
    buffer_free(&surrogate->arcs);
    free(surrogate->columns);
    mip_free(&surrogate->mip);
    free(surrogate->values);
    *surrogate = (Surrogate){0};
}
