// Independent runs anneal on the grid. Each then climbs on the exact expectation, which also
// decides between them.
#include "solvers/planner/tour_search.h"

#include "base/parallel.h"
#include "sim/opswtw/tour.h"
#include "solvers/planner/sequence.h"
#include "solvers/planner/tour_moves.h"
#include "solvers/planner/tour_value.h"

#include <stdlib.h>

#define HOTTEST 0.6     // in mean prizes
#define GRID_ERROR 0.05 // in mean prizes: a tour this much worse on the grid may still be better
#define POLISH_SHARE 0.1
#define WORK_PER_PAIR 4e4 // of sites, that one run can put to good use

enum {
    MOST_RUNS = 16,
};

typedef struct {
    const Job *job;
    const Terrain *terrain;
    double work;
    Pcg32 rng;
    TourValuer valuer;
    Draft current;
    Draft trial;
    Draft best;
    double value; // of `current`, on the grid

    int *nodes;   // room for a route
    double score; // of `current`, exactly, once it is polished
    bool ok;
    Error error;
} Run;

// Makes the trial the current tour.
static void accept(Run *run, int changed, double value) {
    tour_keep(&run->valuer, run->trial.length, changed);
    draft_copy(&run->current, &run->trial);
    run->value = value;
}

static double try_trial(Run *run, int changed, double needed) {
    return tour_try(&run->valuer, run->trial.sites, run->trial.length, changed, needed);
}

// Appends each site of a sequence in turn, if it pays.
static void construct(Run *run, bool greedy) {
    Draft *trial = &run->trial;
    trial->count = (greedy ? sequence_by_greed : sequence_by_windows)(run->terrain, trial->sites);
    trial->length = 1;
    accept(run, 1, try_trial(run, 1, -INFINITY));
    for (int index = 1; index < trial->count; index++) {
        int position = run->current.length;
        draft_copy(trial, &run->current);
        draft_insert(trial, index, position);
        double value = try_trial(run, position, run->value);
        if (value > run->value) {
            accept(run, position, value);
        }
    }
}

// Leaves a random neighbour of the current tour in the trial, and returns its value.
static double try_neighbour(Run *run, double needed, int *changed) {
    draft_copy(&run->trial, &run->current);
    run->valuer.work += run->trial.count;
    *changed = draft_change(&run->trial, run->terrain, &run->rng);
    return *changed ? try_trial(run, *changed, needed) : -INFINITY;
}

static void anneal(Run *run, double scale) {
    draft_copy(&run->best, &run->current);
    double best_value = run->value;
    double work = (1 - POLISH_SHARE) * run->work;
    double progress;
    while ((progress = job_spent(run->job, run->valuer.work, work)) < 1) {
        double needed = run->value + annealing_threshold(HOTTEST * scale, progress, &run->rng);
        int changed;
        double value = try_neighbour(run, needed, &changed);
        if (value < needed) {
            continue;
        }
        accept(run, changed, value);
        if (value > best_value) {
            best_value = value;
            draft_copy(&run->best, &run->current);
        }
    }
    draft_copy(&run->trial, &run->best);
    accept(run, 1, try_trial(run, 1, -INFINITY));
}

// `nodes` needs room for one more than every site.
static Route route_of(const Terrain *terrain, const Draft *draft, int *nodes) {
    for (int at = 0; at < draft->length; at++) {
        nodes[at] = terrain->sites[draft->sites[at]].node + 1;
    }
    nodes[draft->length] = 1;
    return (Route){nodes, draft->length + 1};
}

// Where the times spread too widely for the exact expectation, the grid's value has to do.
static double score_exactly(Run *run, const Draft *draft, double on_grid) {
    TourExpectation exact;
    Error too_wide;
    Route route = route_of(run->terrain, draft, run->nodes);
    run->valuer.work += opswtw_expect_cost(run->terrain->instance, route);
    return opswtw_expect(run->terrain->instance, route, &exact, NULL, &too_wide) ? exact.score
                                                                                 : on_grid;
}

static void polish(Run *run, double scale) {
    run->score = score_exactly(run, &run->current, run->value);
    while (job_spent(run->job, run->valuer.work, run->work) < 1) {
        double needed = run->value - GRID_ERROR * scale;
        int changed;
        double value = try_neighbour(run, needed, &changed);
        // Most close neighbours only reorder sites that are safe either way.
        if (value < needed || fabs(value - run->value) < 1e-9 * scale) {
            continue;
        }
        double score = score_exactly(run, &run->trial, value);
        if (score > run->score) {
            run->score = score;
            accept(run, changed, value);
        }
    }
}

static void search_once(void *context, size_t index, int worker) {
    (void)worker;
    Run *run = (Run *)context + index;
    run->ok = tour_valuer_init(&run->valuer, run->terrain, &run->error);
    if (run->ok) {
        construct(run, index % 2);
        double scale = sequence_mean_prize(run->terrain, run->current.sites, run->current.count);
        anneal(run, scale);
        polish(run, scale);
    }
    tour_valuer_free(&run->valuer);
}

static bool take_best(Run *runs, int count, Draft *draft, Error *error) {
    const Run *best = runs;
    for (const Run *run = runs; run < runs + count; run++) {
        if (!run->ok) {
            *error = run->error;
            return false;
        }
        best = run->score > best->score ? run : best;
    }
    draft_copy(draft, &best->current);
    return true;
}

bool tour_search_draft(const Job *job, const Terrain *terrain, double work, Draft *best,
                       Error *error) {
    double budget = fmax(1, work);
    double enough = WORK_PER_PAIR * terrain->count * terrain->count;
    int count = (int)fmax(2, fmin(MOST_RUNS, budget / enough));
    size_t room = (size_t)terrain->count + 1;
    Run *runs = allocate(count, sizeof(Run), error);
    int *memory = allocate(4 * room * count, sizeof(int), error);
    bool ok = runs && memory;
    for (int i = 0; ok && i < count; i++) {
        int *own = memory + 4 * room * i;
        runs[i] = (Run){
            .job = job,
            .terrain = terrain,
            .work = fmin(enough, budget / count),
            .rng = job_rng(job, i),
            .current.sites = own,
            .trial.sites = own + room,
            .best.sites = own + 2 * room,
            .nodes = own + 3 * room,
        };
    }
    if (ok) {
        parallel_for(job->threads, count, search_once, runs);
        ok = take_best(runs, count, best, error);
    }
    free(runs);
    free(memory);
    return ok;
}

bool tour_search(Job *job, Solution *best, Error *error) {
    const PlannerSettings *settings = job->settings;
    size_t room = (size_t)job->instance->n_nodes + 1;
    int *memory = allocate(2 * room, sizeof(int), error);
    Draft draft = {.sites = memory};
    Terrain terrain;
    bool ok = terrain_init(&terrain, opswtw_of(job->instance), OVERTIME_ONCE, error) && memory &&
              tour_search_draft(job, &terrain, settings->tour_work * WORK_UNIT, &draft, error) &&
              solution_add_route(best, route_of(&terrain, &draft, memory + room), error);
    terrain_free(&terrain);
    free(memory);
    return ok;
}
