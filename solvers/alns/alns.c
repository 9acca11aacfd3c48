#include "solvers/alns/alns.h"

#include "solvers/alns/operators.h"
#include "solvers/alns/wheel.h"

#include <math.h>
#include <stdlib.h>

static const Parameter parameters[] = {
    INT_PARAMETER(AlnsSettings, iterations, 100, 0, 1e9, "Rounds; 0 runs until the time limit"),
    INT_PARAMETER(AlnsSettings, samples, 5, 0, 1e6, "Simulations that score a tour; 0 is exact"),
    INT_PARAMETER(AlnsSettings, repair_samples, 100, 0, 1e6, "The same for a place of insertion"),
    REAL_PARAMETER(AlnsSettings, start_temperature, 1, 0, 1000, "Of the annealing"),
    REAL_PARAMETER(AlnsSettings, end_temperature, 0.25, 0, 1000, "Where cooling stops"),
    REAL_PARAMETER(AlnsSettings, cooling_step, 0.01, 0, 1000, "Subtracted each round"),
    REAL_PARAMETER(AlnsSettings, weight_decay, 0.8, 0, 1,
                   "The share of its weight that an operator keeps"),
    REAL_PARAMETER(AlnsSettings, score_best, 5, 0, 1000, "An operator's score for a new best tour"),
    REAL_PARAMETER(AlnsSettings, score_better, 3, 0, 1000, "For beating the current tour"),
    REAL_PARAMETER(AlnsSettings, score_accepted, 1, 0, 1000, "For any other accepted tour"),
    REAL_PARAMETER(AlnsSettings, modest_least, 0, 0, 1,
                   "The least share that a modest removal takes"),
    REAL_PARAMETER(AlnsSettings, modest_most, 0.25, 0, 1, "The greatest"),
    REAL_PARAMETER(AlnsSettings, severe_least, 0.2, 0, 1,
                   "The least share that a severe removal takes"),
    REAL_PARAMETER(AlnsSettings, severe_most, 0.4, 0, 1, "The greatest"),
    BOOL_PARAMETER(AlnsSettings, screen, false, "Skip insertions that the windows alone make late"),
    INT_PARAMETER(AlnsSettings, batch, 16, 1, 1000,
                  "Tours that fill a request; changes only speed"),
    {0},
};

static const Preset presets[] = {
    {"timed", "iterations=0 samples=10000 screen=true", "Applies with --time-limit"},
    {"published", "samples=5 repair_samples=1", "As few simulations as the authors' code"},
    {0},
};

typedef struct {
    void (*remove)(AlnsTour *tour, int count, Pcg32 *rng);
    bool severe;
} Destroyer;

static const Destroyer destroyers[] = {
    {alns_remove_random, false},
    {alns_remove_random, true},
    {alns_remove_sequence, false},
    {alns_remove_sequence, true},
};

typedef struct {
    AlnsTour tour;
    double score;
} Scored;

typedef struct {
    Job *job;
    const AlnsSettings *settings;
    uint32_t noise_seed; // the objective always meets the same noise; each repair draws its own
    Wheel destroy_wheel;
    Wheel repair_wheel;
    Scored best;
    Scored current;
    Scored candidate;
    int *unvisited;
} Search;

static void copy_scored(Scored *to, const Scored *from) {
    memcpy(to->tour.nodes, from->tour.nodes, (size_t)from->tour.length * sizeof(int));
    to->tour.length = from->tour.length;
    to->score = from->score;
}

static bool evaluate(const Search *search, Scored *scored, Error *error) {
    Route tour = alns_route(&scored->tour);
    CheckOptions noise = {search->settings->samples, search->noise_seed};
    CheckResult result;
    if (!job_check(search->job, &tour, 1, noise, &result, error)) {
        return false;
    }
    scored->score = result.score;
    return true;
}

static void destroy(Search *search, const Destroyer *destroyer) {
    const AlnsSettings *settings = search->settings;
    double least = destroyer->severe ? settings->severe_least : settings->modest_least;
    double most = destroyer->severe ? settings->severe_most : settings->modest_most;
    double share = least + (most - least) * pcg32_uniform(&search->job->rng);
    AlnsTour *tour = &search->candidate.tour;
    destroyer->remove(tour, (int)(share * (tour->length - 2)), &search->job->rng);
}

// A random subset of the unvisited nodes, of uniform size, in random order.
static Route draw_candidates(Search *search) {
    const AlnsTour *tour = &search->candidate.tour;
    int n_nodes = search->job->instance->n_nodes;
    int *nodes = search->unvisited;
    for (int i = 0; i < n_nodes; i++) {
        nodes[i] = i + 1;
    }
    for (int i = 0; i < tour->length; i++) {
        nodes[tour->nodes[i] - 1] = 0;
    }
    int count = 0;
    for (int i = 0; i < n_nodes; i++) {
        if (nodes[i]) {
            nodes[count++] = nodes[i];
        }
    }
    pcg32_shuffle(&search->job->rng, nodes, count);
    return (Route){nodes, count ? 1 + pcg32_below(&search->job->rng, count) : 0};
}

// Simulated annealing. Returns the score that the operators earn.
static double judge(Search *search, double temperature) {
    const AlnsSettings *settings = search->settings;
    double gain = search->candidate.score - search->current.score;
    if (gain < 0 && pcg32_uniform(&search->job->rng) >= exp(gain / temperature)) {
        return 0;
    }
    copy_scored(&search->current, &search->candidate);
    if (search->current.score > search->best.score) {
        copy_scored(&search->best, &search->current);
        return settings->score_best;
    }
    return gain > 0 ? settings->score_better : settings->score_accepted;
}

static bool iterate(Search *search, double temperature, Error *error) {
    int destroyer = wheel_spin(&search->destroy_wheel, &search->job->rng);
    int repair = wheel_spin(&search->repair_wheel, &search->job->rng);
    copy_scored(&search->candidate, &search->current);
    destroy(search, &destroyers[destroyer]);
    Route candidates = draw_candidates(search);
    if (!alns_repair(search->job, (AlnsRepair)repair, candidates, pcg32_next(&search->job->rng),
                     &search->candidate.tour, error) ||
        !evaluate(search, &search->candidate, error)) {
        return false;
    }
    double score = judge(search, temperature);
    wheel_update(&search->destroy_wheel, destroyer, score, search->settings->weight_decay);
    wheel_update(&search->repair_wheel, repair, score, search->settings->weight_decay);
    return true;
}

static bool anneal(Search *search, Error *error) {
    const AlnsSettings *settings = search->settings;
    AlnsTour *empty = &search->current.tour;
    empty->nodes[0] = empty->nodes[1] = 1;
    empty->length = 2;
    if (!evaluate(search, &search->current, error)) {
        return false;
    }
    copy_scored(&search->best, &search->current);
    for (int64_t round = 0;; round++) {
        double spent = job_spent(search->job, (double)round, settings->iterations);
        job_report(search->job, spent, search->best.score);
        if (spent >= 1) {
            return true;
        }
        double cooled = settings->start_temperature - settings->cooling_step * (double)round;
        if (!iterate(search, fmax(cooled, settings->end_temperature), error)) {
            return false;
        }
    }
}

static bool search_tour(Job *job, Solution *best, Error *error) {
    size_t room = (size_t)job->instance->n_nodes + 1;
    int *memory = allocate(4 * room, sizeof(int), error);
    if (!memory) {
        return false;
    }
    Search search = {
        .job = job,
        .settings = job->settings,
        .noise_seed = pcg32_next(&job->rng),
        .destroy_wheel = wheel_create(COUNT_OF(destroyers)),
        .repair_wheel = wheel_create(REPAIR_COUNT),
        .best.tour.nodes = memory,
        .current.tour.nodes = memory + room,
        .candidate.tour.nodes = memory + 2 * room,
        .unvisited = memory + 3 * room,
    };
    bool ok =
        anneal(&search, error) && solution_add_route(best, alns_route(&search.best.tour), error);
    free(memory);
    return ok;
}

const Solver alns_solver = {
    .name = "alns",
    .summary = "Adaptive large neighbourhood search, the baseline of AI4TSP",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(AlnsSettings), presets},
    .search = search_tour,
};
