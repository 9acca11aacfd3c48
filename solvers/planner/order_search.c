#include "solvers/planner/order_search.h"

#include "solvers/planner/order_value.h"
#include "solvers/planner/sequence.h"
#include "solvers/planner/tour_search.h"

#include <stdlib.h>

#define TOUR_SHARE 0.7 // of the work and the time
#define HOTTEST 0.02   // in mean prizes

enum {
    SUCCESSORS = 10,

    RADIUS = 12,
    MOST_STATES = 2000000,
};

typedef struct {
    OrderValuer valuer;
    int length;
    int *order;
    int *trial;
    int *best;
    double value; // of `order`
} Search;

static void copy_order(const Search *search, int *to, const int *from) {
    memcpy(to, from, search->length * sizeof(int));
}

static double adopt(Search *search, const int *order) {
    int last = search->length - 1;
    search->value = order_try(&search->valuer, order, search->length, last);
    order_keep(&search->valuer, order, last);
    copy_order(search, search->order, order);
    return search->value;
}

// A tour is much cheaper to anneal than an order, so the search starts from a good one.
static bool start(Search *search, const Job *job, double work, Error *error) {
    const Terrain *terrain = search->valuer.terrain;
    Job first_part = *job;
    first_part.time_limit *= TOUR_SHARE;
    Draft tour = {.sites = search->trial};
    if (!tour_search_draft(&first_part, terrain, work, &tour, error) ||
        !draft_interleave(&tour, terrain, SUCCESSORS / 3, search->best, error)) {
        return false;
    }
    search->length = tour.count;
    adopt(search, search->best);
    return true;
}

static void anneal(Search *search, Job *job, double moves) {
    double hottest =
        HOTTEST * sequence_mean_prize(search->valuer.terrain, search->order, search->length);
    double best_value = search->value;
    for (int64_t move = 0; search->length > 2; move++) {
        double progress = job_spent(job, (double)move, fmax(moves, 1));
        if (progress >= 1) {
            break;
        }
        copy_order(search, search->trial, search->order);
        int changed = sequence_shake(search->trial, search->length, RADIUS, &job->rng).last;
        double value = order_try(&search->valuer, search->trial, search->length, changed);
        if (value - search->value < annealing_threshold(hottest, progress, &job->rng)) {
            continue;
        }
        order_keep(&search->valuer, search->trial, changed);
        copy_order(search, search->order, search->trial);
        search->value = value;
        if (value > best_value) {
            best_value = value;
            copy_order(search, search->best, search->order);
        }
    }
}

static bool export_best(Search *search, Values *values, Error *error) {
    values->at_start = adopt(search, search->best);
    values->ranks = allocate(values->space.count, sizeof(int), error);
    for (int rank = 1; values->ranks && rank < search->length; rank++) {
        int site = search->order[rank];
        Span present = values->space.roles[site].present;
        values->ranks[site] = rank;
        for (int knot = present.first; knot <= present.last; knot++) {
            *values_row(values, site, knot) =
                (float)search->valuer.kept[site].values[knot - present.first];
        }
    }
    return values->ranks != NULL;
}

// The total of the times for which a vehicle may be at each site.
static double total_stay(const Terrain *terrain) {
    double total = 0;
    for (int site = 1; site < terrain->count; site++) {
        Ticks last = ticks_min(terrain_last_chance(terrain, site) + terrain_grace(terrain, site),
                               terrain->horizon);
        total += (double)ticks_max(0, last - terrain->sites[site].opens);
    }
    return fmax(total, 1);
}

bool order_search(Job *job, const Terrain *terrain, double work, Values *values, Error *error) {
    double stay = total_stay(terrain);
    Ticks cell = ticks_max(terrain_usual_cell(terrain), terrain_aligned_cell(stay / MOST_STATES));
    *values = (Values){0};
    Space space;
    if (!space_init(&space, terrain, LEGS_UNBIASED, cell, error)) {
        return false;
    }
    space_allow_useful(&space, terrain);
    Search search = {
        .order = allocate(terrain->count, sizeof(int), error),
        .trial = allocate(terrain->count, sizeof(int), error),
        .best = allocate(terrain->count, sizeof(int), error),
    };
    bool ok = values_init(values, &space, error) && search.order && search.trial && search.best &&
              order_valuer_init(&search.valuer, terrain, &values->space, SUCCESSORS, error) &&
              start(&search, job, TOUR_SHARE * work, error);
    if (ok) {
        // A move values half of the order again, on average.
        double work_per_move = 0.5 * SUCCESSORS * (stay / (double)cell + terrain->count);
        anneal(&search, job, (1 - TOUR_SHARE) * work / work_per_move);
        ok = export_best(&search, values, error);
    }
    order_valuer_free(&search.valuer);
    free(search.order);
    free(search.trial);
    free(search.best);
    return ok;
}
