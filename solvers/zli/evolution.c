#include "solvers/zli/evolution.h"

#include "solvers/permutation/permutation.h"

#include <stdlib.h>

enum {
    // A phase also ends after this many offspring for each evaluation of its budget, as the cache
    // and the filter may leave nothing to evaluate.
    MOST_OFFSPRING_AN_EVALUATION = 4,
};

bool evolution_create(Evolution *evolution, Job *job, const Genome *genome, Error *error) {
    const ZliSettings *settings = job->settings;
    size_t room = (size_t)settings->population + settings->offspring;
    *evolution = (Evolution){
        .job = job,
        .settings = settings,
        .genome = genome,
        .filter = {.least_feasibility = settings->least_feasibility},
        .count = settings->population,
        .individuals = allocate(room, sizeof(Individual), error),
        .chromosomes = allocate(room * genome->size, sizeof(int), error),
        .ids = allocate(room, sizeof(int), error),
        .passes = allocate(room, sizeof(bool), error),
        .results = allocate(room, sizeof(CheckResult), error),
    };
    bool ok = evolution->individuals && evolution->chromosomes && evolution->ids &&
              evolution->passes && evolution->results;
    for (size_t i = 0; ok && i < room; i++) {
        Individual *individual = &evolution->individuals[i];
        individual->chromosome = evolution->chromosomes + i * genome->size;
        individual->strategy = strategy_random(genome->size, &job->rng);
        permutation_random(individual->chromosome, genome->size, &job->rng);
        ok = genome_intern(genome, individual->chromosome, &evolution->cache, &individual->id,
                           error);
    }
    return ok;
}

// Simulates the individuals from `first` on, except those that are cached at this fidelity.
static bool evaluate(Evolution *evolution, int first, Error *error) {
    int count = 0;
    for (int i = first; i < evolution->count; i++) {
        int id = evolution->individuals[i].id;
        if (!evolution->settings->cache ||
            tour_archive_record(&evolution->cache, id)->samples < evolution->fidelity.samples) {
            evolution->ids[count++] = id;
        }
    }
    if (!tour_archive_check(&evolution->cache, evolution->job, evolution->ids, count,
                            evolution->fidelity, evolution->results, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        Record *record = tour_archive_record(&evolution->cache, evolution->ids[i]);
        record->samples = 0;
        record_pool(record, &evolution->results[i], evolution->fidelity.samples);
    }
    evolution->evaluations += count;
    return true;
}

static double score_of(const Evolution *evolution, int index) {
    return tour_archive_record(&evolution->cache, evolution->individuals[index].id)->score;
}

// Two members of the population meet, and the better one usually wins.
static Individual tournament(const Evolution *evolution) {
    Pcg32 *rng = &evolution->job->rng;
    int count = evolution->settings->population;
    int a = pcg32_below(rng, count);
    int b = (a + 1 + pcg32_below(rng, count - 1)) % count;
    bool upset = pcg32_uniform(rng) >= evolution->settings->tournament;
    return evolution
        ->individuals[(score_of(evolution, a) >= score_of(evolution, b)) != upset ? a : b];
}

// The last individual takes its place, and its memory stays for a later one.
static void remove_individual(Evolution *evolution, int index) {
    Individual removed = evolution->individuals[index];
    evolution->individuals[index] = evolution->individuals[--evolution->count];
    evolution->individuals[evolution->count] = removed;
}

static bool has_tour(const Evolution *evolution, int id) {
    for (int i = 0; i < evolution->count; i++) {
        if (evolution->individuals[i].id == id) {
            return true;
        }
    }
    return false;
}

// Adds a child of two members of the population, unless another individual has its tour.
static bool breed(Evolution *evolution, Error *error) {
    const ZliSettings *settings = evolution->settings;
    Pcg32 *rng = &evolution->job->rng;
    int size = evolution->genome->size;
    Individual first = tournament(evolution);
    Individual second = tournament(evolution);
    Individual *child = &evolution->individuals[evolution->count];
    child->strategy = strategy_inherit(first.strategy, second.strategy, size, settings, rng);
    Parents parents = {first.chromosome, second.chromosome, size};
    variation_breed(child->strategy, parents, rng, child->chromosome);
    if (!genome_intern(evolution->genome, child->chromosome, &evolution->cache, &child->id,
                       error)) {
        return false;
    }
    evolution->count += !has_tour(evolution, child->id);
    return true;
}

static bool filter_offspring(Evolution *evolution, Error *error) {
    int first = evolution->settings->population;
    int count = evolution->count - first;
    for (int i = 0; i < count; i++) {
        evolution->ids[i] = evolution->individuals[first + i].id;
    }
    if (count > 0 && !filter_apply(&evolution->filter, &evolution->cache, evolution->ids, count,
                                   evolution->passes, error)) {
        return false;
    }
    for (int i = count - 1; i >= 0; i--) {
        if (!evolution->passes[i]) {
            remove_individual(evolution, first + i);
        }
    }
    return true;
}

// The best of parents and offspring survive.
static void select_survivors(Evolution *evolution) {
    while (evolution->count > evolution->settings->population) {
        int worst = pcg32_below(&evolution->job->rng, evolution->count); // so that ties drift
        for (int i = 0; i < evolution->count; i++) {
            worst = score_of(evolution, i) < score_of(evolution, worst) ? i : worst;
        }
        remove_individual(evolution, worst);
    }
}

static bool run_generation(Evolution *evolution, int generation, Error *error) {
    const ZliSettings *settings = evolution->settings;
    if (evolution->filter.use.kriging_ranks && generation % settings->refit_interval == 0 &&
        !filter_fit_kriging(&evolution->filter, &evolution->cache, settings->kriging_tours,
                            settings->cluster_size, error)) {
        return false;
    }
    for (int i = 0; i < settings->offspring; i++) {
        if (!breed(evolution, error)) {
            return false;
        }
    }
    if (!filter_offspring(evolution, error) || !evaluate(evolution, settings->population, error)) {
        return false;
    }
    select_survivors(evolution);
    return true;
}

bool evolution_run(Evolution *evolution, Phase phase, double until, Error *error) {
    const ZliSettings *settings = evolution->settings;
    Job *job = evolution->job;
    if (phase.fidelity > evolution->fidelity.samples) {
        evolution->fidelity = (CheckOptions){phase.fidelity, pcg32_next(&job->rng)};
    }
    evolution->filter.use = phase.filter;
    int64_t last_evaluation = evolution->evaluations + phase.evaluations;
    int generations = MOST_OFFSPRING_AN_EVALUATION * phase.evaluations / settings->offspring;
    bool ok = evaluate(evolution, 0, error);
    if (ok && (phase.filter.discards || phase.filter.ranks) && job_spent(job, 0, 0) < until) {
        ok = filter_train_classifier(&evolution->filter, evolution->genome, &evolution->cache,
                                     settings->classifier_tours, settings->trees, error);
    }
    for (int generation = 0;
         ok && generation < generations && evolution->evaluations < last_evaluation &&
         job_spent(job, 0, 0) < until;
         generation++) {
        ok = run_generation(evolution, generation, error);
    }
    return ok;
}

void evolution_free(Evolution *evolution) {
    tour_archive_free(&evolution->cache);
    filter_free(&evolution->filter);
    free(evolution->individuals);
    free(evolution->chromosomes);
    free(evolution->ids);
    free(evolution->passes);
    free(evolution->results);
    *evolution = (Evolution){0};
}
