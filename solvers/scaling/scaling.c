#include "solvers/scaling/scaling.h"

#include "solvers/framework/share.h"

#include <stdlib.h>

enum {
    SAMPLES = 10000,
};

#define LEAST_FACTOR 0.5 // about the mean of the noise

static OptwTime optw_ticks(double units) {
    return llround(units * OPTW_TICKS_PER_UNIT);
}

Optw *scaled_instance(const Opswtw *instance, double factor, OptwTime *matrix, Error *error) {
    int n = instance->base.n_nodes;
    Optw *scaled = optw_create(n, error);
    if (!scaled) {
        return NULL;
    }
    for (int from = 0; from < n; from++) {
        const OpswtwNode *node = &instance->nodes[from];
        scaled->nodes[from] = (OptwNode){.point = {factor * node->x, factor * node->y},
                                         .opens = optw_ticks(node->opens),
                                         .closes = optw_ticks(node->closes),
                                         .score = fmax(node->prize, 0)};
        for (int to = 0; to < n; to++) {
            double longest =
                fmax(opswtw_distance(instance, from, to), opswtw_distance(instance, to, from));
            matrix[(size_t)from * n + to] = from == to ? 0 : optw_ticks(factor * longest);
        }
    }
    OptwNode *depot = &scaled->nodes[0];
    *depot =
        (OptwNode){.point = depot->point,
                   .closes = optw_ticks(fmin(instance->nodes[0].closes, instance->time_limit))};
    scaled->matrix = matrix;
    return scaled;
}

// OPTW numbers its nodes from 0, and its routes may leave out the depot.
static Route renumber(const Solution *solution, int *numbers) {
    int length = 0;
    numbers[length++] = 1;
    Route route = solution_route_count(solution) ? solution_route(solution, 0) : (Route){0};
    for (int i = 0; i < route.length; i++) {
        if (route.nodes[i] != 0) {
            numbers[length++] = route.nodes[i] + 1;
        }
    }
    numbers[length++] = 1;
    return (Route){numbers, length};
}

typedef struct {
    Job *job;
    OptwSearch *search;
    OptwTime *matrix;
    CheckOptions noise; // the same for every tour
    double best_score;
    Solution *best;
} Trials;

static bool offer(Trials *trials, const Solution *planned, Error *error) {
    int numbers[OPSWTW_MAX_NODES + 1];
    Route tour = renumber(planned, numbers);
    CheckResult result;
    if (!job_check(trials->job, &tour, 1, trials->noise, &result, error)) {
        return false;
    }
    if (result.score <= trials->best_score) {
        return true;
    }
    trials->best_score = result.score;
    solution_clear(trials->best);
    return solution_add_route(trials->best, tour, error);
}

static bool try_factor(Trials *trials, double factor, int factors_left, Error *error) {
    Job *job = trials->job;
    Optw *scaled = scaled_instance(opswtw_of(job->instance), factor, trials->matrix, error);
    if (!scaled) {
        return false;
    }
    Job share = job_share(job, factors_left);
    share.instance = &scaled->base;
    Solution planned = {0};
    bool ok = trials->search(&share, &planned, error) && offer(trials, &planned, error);
    job->rng = share.rng;
    solution_free(&planned);
    instance_release(&scaled->base);
    return ok;
}

bool search_scaled(Job *job, OptwSearch *search, int factors, Solution *best, Error *error) {
    if (job->instance->problem != &opswtw_problem) {
        return search(job, best, error);
    }
    size_t n = (size_t)job->instance->n_nodes;
    Trials trials = {.job = job,
                     .search = search,
                     .matrix = allocate(n * n, sizeof(OptwTime), error),
                     .noise = {SAMPLES, pcg32_next(&job->rng)},
                     .best_score = -INFINITY,
                     .best = best};
    bool ok = trials.matrix && offer(&trials, &(Solution){0}, error);
    for (int i = 0; ok && i < factors && (i == 0 || !job_should_stop(job)); i++) {
        double factor = i == 0 ? 1 : 1 - (1 - LEAST_FACTOR) * i / (factors - 1);
        ok = try_factor(&trials, factor, factors - i, error);
        job_report(job, (i + 1.0) / factors, trials.best_score);
    }
    free(trials.matrix);
    return ok;
}
