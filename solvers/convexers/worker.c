#include "solvers/convexers/worker.h"

#include "solvers/convexers/descent.h"
#include "solvers/convexers/dialectic.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

enum {
    TOURS_A_WORKER = 6,
    LEAST_OPPOSED = 2,
    MOST_OPPOSED = 24,
};

#define LEAST_IMPROVEMENT 1e-7

static void copy_tour(int *into, const int *from, const Region *region) {
    memcpy(into, from, (size_t)region->size * sizeof *into);
}

bool candidate_improve(Candidate *candidate, const Candidate *from, const Region *region) {
    if (from->score <= candidate->score + LEAST_IMPROVEMENT) {
        return false;
    }
    copy_tour(candidate->tour, from->tour, region);
    candidate->score = from->score;
    return true;
}

bool worker_create(Worker *worker, const Commons *commons, Pcg32 rng, Error *error) {
    size_t size = (size_t)commons->region->size;
    int *tours = allocate(TOURS_A_WORKER * size, sizeof *tours, error);
    if (!tours) {
        return false;
    }
    *worker = (Worker){
        .commons = commons,
        .rng = rng,
        .tours = tours,
        .start = tours,
        .antithesis = tours + size,
        .thesis = {.tour = tours + 2 * size},
        .synthesis = {.tour = tours + 3 * size},
        .restart_best = {.tour = tours + 4 * size},
        .best = {tours + 5 * size, -INFINITY},
    };
    const Autoencoder *autoencoder = commons->guidance->autoencoder;
    return scenarios_create(&worker->scenarios, commons->region, commons->settings->scenarios,
                            error) &&
           (!autoencoder || forecast_create(&worker->forecast, autoencoder, error));
}

// Improves the synthesis greedily, and keeps it where it is a record.
static void settle_synthesis(Worker *worker, const int *settled) {
    const Commons *commons = worker->commons;
    Candidate *synthesis = &worker->synthesis;
    synthesis->score =
        descend(&worker->scenarios, commons->settings->exact, settled, synthesis->tour);
    if (candidate_improve(&worker->restart_best, synthesis, commons->region)) {
        worker->restart_improved = worker->moves;
    }
    if (candidate_improve(&worker->best, synthesis, commons->region)) {
        worker->improved = worker->moves;
    }
}

static void accept_synthesis(Worker *worker) {
    Candidate old = worker->thesis;
    worker->thesis = worker->synthesis;
    worker->synthesis = old;
}

static void note_in_journal(Worker *worker, const int *tour) {
    Example example = {.quality = (float)worker->restart_best.score};
    sketch_from_tour(worker->commons->region, tour, example.sketch);
    buffer_append(&worker->journal, &example, sizeof example);
}

// The first start is random, as nothing is known yet.
static bool choose_start(Worker *worker, Error *error) {
    const Commons *commons = worker->commons;
    const Region *region = commons->region;
    if (!commons->guidance->autoencoder || worker->restarts == 0) {
        permutation_identity(worker->start, region->size);
        dialectic_line_up(region, worker->start + 1, region->size - 1, &worker->rng);
        permutation_move(worker->start, 0, pcg32_below(&worker->rng, region->size));
        return true;
    }
    const Candidate *best =
        worker->best.score > commons->best.score ? &worker->best : &commons->best;
    return (worker->restarts == 1 ||
            forecast_learn(&worker->forecast, worker->restart_best.score, best->score, error)) &&
           forecast_propose(&worker->forecast, region, best->tour, &worker->rng, worker->start,
                            error);
}

static bool restart(Worker *worker, Error *error) {
    if (worker->commons->journals && worker->restarts > 0) {
        note_in_journal(worker, worker->start);
        note_in_journal(worker, worker->restart_best.tour);
    }
    if (!buffer_check(&worker->journal, error) || !choose_start(worker, error)) {
        return false;
    }
    worker->restarts++;
    worker->restarted = worker->moves;
    worker->restart_best.score = -INFINITY;
    scenarios_draw(&worker->scenarios, &worker->rng);
    copy_tour(worker->synthesis.tour, worker->start, worker->commons->region);
    settle_synthesis(worker, NULL);
    accept_synthesis(worker);
    return true;
}

// Maps 0, `half` and infinity to 0, 1/2 and 1.
static double saturate(double amount, double half) {
    return amount > 0 ? amount / (amount + half) : 0;
}

static void observe(const Worker *worker, double features[FEATURE_COUNT]) {
    double best = fmax(worker->best.score, worker->commons->best.score);
    features[FEATURE_BIAS] = 1;
    features[FEATURE_BUDGET] = worker->commons->spent;
    features[FEATURE_RESTARTS] = saturate(worker->restarts, 10);
    features[FEATURE_RESTART_AGE] = saturate(worker->moves - worker->restarted, 50);
    features[FEATURE_RESTART_STALL] = saturate(worker->moves - worker->restart_improved, 20);
    features[FEATURE_STALL] = saturate(worker->moves - worker->improved, 100);
    features[FEATURE_GAP] = saturate(best - worker->thesis.score, 0.3);
}

static bool chance(Worker *worker, Decision decision, const double features[FEATURE_COUNT]) {
    return pcg32_uniform(&worker->rng) <
           control_decide(&worker->commons->guidance->control, decision, features);
}

static void oppose(Worker *worker, const double features[FEATURE_COUNT]) {
    const Commons *commons = worker->commons;
    double size = control_decide(&commons->guidance->control, DECISION_SIZE, features);
    int most = (int)lround(size * (MOST_OPPOSED - LEAST_OPPOSED));
    int count = LEAST_OPPOSED + pcg32_below(&worker->rng, most + 1);
    copy_tour(worker->antithesis, worker->thesis.tour, commons->region);
    if (chance(worker, DECISION_ENDING, features)) {
        dialectic_oppose_ending(commons->region, worker->antithesis, count, &worker->rng);
    } else {
        dialectic_oppose_within(commons->region, worker->antithesis, count, &worker->rng);
    }
    if (chance(worker, DECISION_GREEDY, features)) {
        descend(&worker->scenarios, commons->settings->exact, worker->thesis.tour,
                worker->antithesis);
    }
}

bool worker_move(Worker *worker, Error *error) {
    const ConvexersSettings *settings = worker->commons->settings;
    double features[FEATURE_COUNT];
    observe(worker, features);
    worker->moves++;
    if (worker->restarts == 0 ||
        (settings->restarts && chance(worker, DECISION_RESTART, features))) {
        return restart(worker, error);
    }
    oppose(worker, features);
    if (settings->relinking) {
        dialectic_relink(&worker->scenarios, worker->thesis.tour, worker->antithesis,
                         worker->synthesis.tour);
    } else {
        copy_tour(worker->synthesis.tour, worker->antithesis, worker->commons->region);
    }
    settle_synthesis(worker, worker->thesis.tour);
    if (worker->synthesis.score > worker->thesis.score - LEAST_IMPROVEMENT ||
        chance(worker, DECISION_ACCEPT, features)) {
        accept_synthesis(worker);
    }
    return true;
}

void worker_free(Worker *worker) {
    scenarios_free(&worker->scenarios);
    forecast_free(&worker->forecast);
    free(worker->tours);
    buffer_free(&worker->journal);
}
