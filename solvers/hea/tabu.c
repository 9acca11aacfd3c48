#include "solvers/hea/tabu.h"

#include "sim/random/leg_noise.h"
#include "solvers/permutation/permutation.h"

#include <math.h>

enum {
    HASH_LENGTH = 100000000,
};

#define LEAST_CHANCE 0.2
#define MOST_CHANCE 0.8

static const double hash_exponents[HASH_VECTORS] = {2.7, 2.8, 2.9};

bool selection_init(Selection *selection, HeaSide *side, Arena *arena, Error *error) {
    selection->has = arena_allocate(arena, side->clusters, sizeof(bool), error);
    if (!selection->has || !tsp_tour_init(&selection->tour, side->nodes, arena, error)) {
        return false;
    }
    selection_clear(selection, side);
    return true;
}

void selection_clear(Selection *selection, HeaSide *side) {
    memset(selection->has, 0, (size_t)side->clusters);
    selection->key = 0;
    selection->profit = 0;
    side->clear(side, &selection->tour);
}

void selection_copy(Selection *into, const Selection *from, const HeaSide *side) {
    memcpy(into->has, from->has, (size_t)side->clusters);
    into->key = from->key;
    into->profit = from->profit;
    tsp_tour_copy(&into->tour, &from->tour);
}

static bool make_hashes(TabuSearch *search, Arena *arena, Error *error) {
    for (int j = 0; j < HASH_VECTORS; j++) {
        int64_t total = 0;
        for (int i = 0; i < search->side->clusters; i++) {
            search->weights[i].at[j] = (int)((int64_t)pow(i + 1, hash_exponents[j]) % HASH_LENGTH);
            total += search->weights[i].at[j];
        }
        size_t bits = (size_t)(total < HASH_LENGTH ? total : HASH_LENGTH);
        search->vectors[j] = arena_allocate(arena, bits / 8 + 1, 1, error);
        if (!search->vectors[j]) {
            return false;
        }
    }
    return true;
}

bool tabu_init(TabuSearch *search, Job *job, HeaSide *side, Arena *arena, Error *error) {
    *search = (TabuSearch){
        .job = job,
        .settings = job->settings,
        .side = side,
        .keep = arena_allocate(arena, side->clusters, sizeof(double), error),
        .by_profit = arena_allocate(arena, side->clusters, sizeof(int), error),
        .weights = arena_allocate(arena, side->clusters, sizeof(Hashes), error),
        .marked = arena_buffer(arena, error),
    };
    if (!search->keep || !search->by_profit || !search->weights || !search->marked) {
        return false;
    }
    for (int i = 0; i < side->clusters; i++) {
        search->keep[i] = 0.5;
    }
    permutation_identity(search->by_profit, side->clusters);
    permutation_sort(search->by_profit, side->clusters, side->profits);
    permutation_reverse(search->by_profit, 0, side->clusters - 1);
    return make_hashes(search, arena, error) &&
           selection_init(&search->current, side, arena, error) &&
           tsp_tour_init(&search->spare, side->nodes, arena, error);
}

// Summed afresh, so that a selection's profit does not depend on the way to it.
static double profit_of(const HeaSide *side, const bool *has) {
    double profit = 0;
    for (int i = 0; i < side->clusters; i++) {
        profit += has[i] ? side->profits[i] : 0;
    }
    return profit;
}

bool tabu_toggle(TabuSearch *search, Selection *selection, int cluster) {
    HeaSide *side = search->side;
    Change change = {
        .from = selection,
        .cluster = cluster,
        .key = selection->key ^ splitmix64(0, cluster),
        .record =
            !selection->has[cluster] && selection->profit + side->profits[cluster] > search->record,
    };
    if (!side->route(side, &change, &search->spare)) {
        return false;
    }
    TspTour old = selection->tour;
    selection->tour = search->spare;
    search->spare = old;
    selection->has[cluster] = !selection->has[cluster];
    selection->key = change.key;
    selection->profit = profit_of(side, selection->has);
    search->record = fmax(search->record, selection->profit);
    return true;
}

static Hashes shifted(const TabuSearch *search, Hashes hashes, int cluster, bool added) {
    for (int j = 0; j < HASH_VECTORS; j++) {
        int weight = search->weights[cluster].at[j];
        hashes.at[j] = (hashes.at[j] + (added ? weight : HASH_LENGTH - weight)) % HASH_LENGTH;
    }
    return hashes;
}

static bool is_tabu(const TabuSearch *search, Hashes hashes) {
    bool all = true;
    for (int j = 0; all && j < HASH_VECTORS; j++) {
        all = search->vectors[j][hashes.at[j] / 8] >> (hashes.at[j] % 8) & 1;
    }
    return all;
}

static void mark(TabuSearch *search, Hashes hashes) {
    for (int j = 0; j < HASH_VECTORS; j++) {
        search->vectors[j][hashes.at[j] / 8] |= 1U << (hashes.at[j] % 8);
    }
    buffer_append(search->marked, &hashes, sizeof hashes);
}

static void clear_marks(TabuSearch *search) {
    const Hashes *marked = (const Hashes *)search->marked->data;
    for (size_t i = 0; i < search->marked->size / sizeof *marked; i++) {
        for (int j = 0; j < HASH_VECTORS; j++) {
            search->vectors[j][marked[i].at[j] / 8] = 0;
        }
    }
    buffer_clear(search->marked);
}

// Makes the best admissible addition, or the best drop. Going by profit, the first that can be
// routed is the best, and the others need no tour.
static bool step(TabuSearch *search, Hashes *hashes, bool adding) {
    Selection *current = &search->current;
    int clusters = search->side->clusters;
    for (int rank = 0; rank < clusters; rank++) {
        int cluster = search->by_profit[adding ? rank : clusters - 1 - rank];
        if (current->has[cluster] == adding ||
            (pcg32_uniform(&search->job->rng) < search->keep[cluster]) != adding) {
            continue;
        }
        Hashes next = shifted(search, *hashes, cluster, adding);
        if (!is_tabu(search, next) && tabu_toggle(search, current, cluster)) {
            *hashes = next;
            mark(search, next);
            return true;
        }
    }
    return false;
}

bool tabu_improve(TabuSearch *search, Selection *selection, Error *error) {
    selection_copy(&search->current, selection, search->side);
    Hashes hashes = {0};
    for (int i = 0; i < search->side->clusters; i++) {
        hashes = selection->has[i] ? shifted(search, hashes, i, true) : hashes;
    }
    mark(search, hashes);
    for (int idle = 0; idle <= search->settings->patience && !job_should_stop(search->job);) {
        if (!step(search, &hashes, true)) {
            step(search, &hashes, false);
        }
        idle++;
        if (search->current.profit > selection->profit) {
            selection_copy(selection, &search->current, search->side);
            idle = 0;
        }
    }
    bool ok = buffer_check(search->marked, error);
    clear_marks(search);
    return ok;
}

void tabu_learn(TabuSearch *search, const bool *before, const bool *after) {
    const HeaSettings *settings = search->settings;
    for (int i = 0; settings->learning && i < search->side->clusters; i++) {
        // Both of the paper's rules shrink the chance of the state that the cluster is not in.
        double shrink = before[i] == after[i]
                            ? 1 - settings->reward
                            : (1 - settings->compensation) * (1 - settings->penalisation);
        double keep = after[i] ? 1 - shrink * (1 - search->keep[i]) : shrink * search->keep[i];
        search->keep[i] = fmin(MOST_CHANCE, fmax(LEAST_CHANCE, keep));
    }
}
