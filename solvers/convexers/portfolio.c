#include "solvers/convexers/portfolio.h"

#include "base/parallel.h"
#include "solvers/convexers/exact.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

enum {
    ROUND_STEPS = 20000, // a few milliseconds
    MOVE_STEPS = 20,     // what a move is charged besides its steps, so that it is never free
};

typedef struct {
    Worker worker;
    Error error;
} Seat;

typedef struct {
    const Job *job;
    Commons commons;
    Seat *seats;
    double round_end; // in steps
} Portfolio;

static void work_round(void *context, size_t index, int thread) {
    (void)thread;
    const Portfolio *portfolio = context;
    Seat *seat = &portfolio->seats[index];
    Worker *worker = &seat->worker;
    while (worker_move(worker, &seat->error) && !job_should_stop(portfolio->job) &&
           (double)(worker->scenarios.steps + MOVE_STEPS * worker->moves) < portfolio->round_end) {
    }
}

static bool run_rounds(Portfolio *portfolio, Error *error) {
    Commons *commons = &portfolio->commons;
    int workers = commons->settings->workers;
    double size = commons->region->size;
    double steps = commons->settings->effort * size * size / workers;
    while (commons->spent < 1) {
        portfolio->round_end =
            fmin(portfolio->round_end + ROUND_STEPS, steps > 0 ? steps : INFINITY);
        parallel_for(portfolio->job->threads, (size_t)workers, work_round, portfolio);
        for (const Seat *seat = portfolio->seats; seat < portfolio->seats + workers; seat++) {
            if (seat->error.kind != ERROR_NONE) {
                *error = seat->error;
                return false;
            }
            candidate_improve(&commons->best, &seat->worker.best, commons->region);
        }
        commons->spent = job_spent(portfolio->job, portfolio->round_end, steps);
        job_report(portfolio->job, commons->spent, commons->best.score);
    }
    return true;
}

static bool report(const Portfolio *portfolio, Findings *findings, Error *error) {
    const Commons *commons = &portfolio->commons;
    findings->score = commons->best.score;
    for (int i = 0; findings->examples && i < commons->settings->workers; i++) {
        const Buffer *journal = &portfolio->seats[i].worker.journal;
        for (size_t j = 0; j < journal->size / sizeof(Example); j++) {
            Example example = ((const Example *)journal->data)[j];
            example.quality = predictor_quality(example.quality, findings->score);
            buffer_append(findings->examples, &example, sizeof example);
        }
    }
    return (!findings->examples || buffer_check(findings->examples, error)) &&
           (!findings->tour ||
            region_export(commons->region, commons->best.tour, findings->tour, error));
}

bool portfolio_search(const Job *job, const Guidance *guidance, Findings *findings, Error *error) {
    const ConvexersSettings *settings = job->settings;
    Region region;
    int best[OPSWTW_MAX_NODES];
    Portfolio portfolio = {
        .job = job,
        .commons = {settings, guidance, &region, {.tour = best}, .journals = findings->examples},
        .seats = allocate((size_t)settings->workers, sizeof(Seat), error),
    };
    if (!portfolio.seats) {
        return false;
    }
    bool ok = region_create(&region, opswtw_of(job->instance), error);
    for (int i = 0; ok && i < settings->workers; i++) {
        ok = worker_create(&portfolio.seats[i].worker, &portfolio.commons, job_rng(job, i), error);
    }
    if (ok) {
        permutation_identity(best, region.size); // which stays at the depot
        portfolio.commons.best.score = exact_score(&region, best);
        ok = run_rounds(&portfolio, error) && report(&portfolio, findings, error);
    }
    for (int i = 0; i < settings->workers; i++) {
        worker_free(&portfolio.seats[i].worker);
    }
    free(portfolio.seats);
    region_free(&region);
    return ok;
}
