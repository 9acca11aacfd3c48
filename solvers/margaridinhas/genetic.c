#include "solvers/margaridinhas/genetic.h"

#include "solvers/margaridinhas/settings.h"
#include "solvers/permutation/crossover.h"
#include "solvers/permutation/permutation.h"

#include <stdlib.h>

typedef struct {
    Job *job;
    const MargaridinhasSettings *settings;
    const Genome *genome;
    TourArchive *archive;
    int count;      // of members
    int *members;   // count chromosomes
    int *ids;       // of each member's tour
    double *scores; // of each member
    int *order;     // scratch: members, or ids
    int *distinct;  // the ids, once each and rising
    CheckResult *results;
    int *parents; // chromosomes
} Population;

static int *member_at(const Population *population, int index) {
    return population->members + (size_t)index * population->genome->size;
}

static int *parent_at(const Population *population, int index) {
    return population->parents + (size_t)index * population->genome->size;
}

static int compare_ids(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

// Sorts ids and drops the repeats. Returns how many are left.
static int keep_distinct(int *ids, int count) {
    qsort(ids, (size_t)count, sizeof *ids, compare_ids);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (kept == 0 || ids[i] != ids[kept - 1]) {
            ids[kept++] = ids[i];
        }
    }
    return kept;
}

// Simulates each tour of the generation once, on fresh noise.
static bool evaluate(Population *population, Error *error) {
    for (int i = 0; i < population->count; i++) {
        if (!genome_intern(population->genome, member_at(population, i), population->archive,
                           &population->ids[i], error)) {
            return false;
        }
        population->distinct[i] = population->ids[i];
    }
    int count = keep_distinct(population->distinct, population->count);
    Job *job = population->job;
    CheckOptions options = {population->settings->generation_samples, pcg32_next(&job->rng)};
    if (!tour_archive_check(population->archive, job, population->distinct, count, options,
                            population->results, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        Record *record = tour_archive_record(population->archive, population->distinct[i]);
        record_pool(record, &population->results[i], options.samples);
    }
    for (int i = 0; i < population->count; i++) {
        const int *found = bsearch(&population->ids[i], population->distinct, (size_t)count,
                                   sizeof *found, compare_ids);
        population->scores[i] = population->results[found - population->distinct].score;
    }
    return true;
}

void genetic_knockout(int *entrants, int count, int survivors, const double *scores) {
    while (count > survivors) {
        int matches = count / 2 < count - survivors ? count / 2 : count - survivors;
        for (int i = 0; i < matches; i++) {
            int rival = entrants[--count];
            if (scores[rival] > scores[entrants[i]]) {
                entrants[i] = rival;
            }
        }
    }
}

// The best tours of the archive, and the winners of the knockout with the best cumulative means.
static void select_parents(Population *population) {
    const MargaridinhasSettings *settings = population->settings;
    const TourArchive *archive = population->archive;
    int *order = population->order;
    int chosen = tour_archive_best(archive, 1, settings->archived_parents, order);
    for (int i = 0; i < chosen; i++) {
        genome_encode(population->genome, tour_archive_tour(archive, order[i]),
                      &population->job->rng, parent_at(population, i));
    }
    permutation_identity(order, population->count);
    genetic_knockout(order, population->count, settings->parents, population->scores);
    for (int i = 0; i < settings->parents; i++) {
        population->scores[order[i]] =
            -tour_archive_record(archive, population->ids[order[i]])->score;
    }
    permutation_sort(order, settings->parents, population->scores);
    for (int i = chosen; i < settings->parents; i++) {
        memcpy(parent_at(population, i), member_at(population, order[i - chosen]),
               (size_t)population->genome->size * sizeof(int));
    }
}

static void avoid_empty_tour(int *chromosome, int size, Pcg32 *rng) {
    if (chromosome[0] == 0) {
        permutation_swap(chromosome, 0, 1 + pcg32_below(rng, size - 1));
    }
}

static void breed(const Population *population, int *child) {
    Pcg32 *rng = &population->job->rng;
    int size = population->genome->size;
    int count = population->settings->parents;
    int first = pcg32_below(rng, count);
    int second = (first + 1 + pcg32_below(rng, count - 1)) % count;
    Parents parents = {parent_at(population, first), parent_at(population, second), size};
    crossover_non_wrapping(parents, stretch_random(size, rng), child);
    if (pcg32_uniform(rng) < population->settings->mutation) {
        int position = pcg32_below(rng, size);
        permutation_swap(child, position, pcg32_below(rng, size));
    }
    avoid_empty_tour(child, size, rng);
}

static bool evolve(Population *population, const Solution *seeds, double until, Error *error) {
    const Genome *genome = population->genome;
    Job *job = population->job;
    for (int i = 0; i < population->count; i++) {
        int *member = member_at(population, i);
        if (i < solution_route_count(seeds)) {
            genome_encode(genome, solution_route(seeds, i), &job->rng, member);
        } else {
            permutation_random(member, genome->size, &job->rng);
            avoid_empty_tour(member, genome->size, &job->rng);
        }
    }
    for (int generation = 0; evaluate(population, error); generation++) {
        if (generation == population->settings->generations || job_spent(job, 0, 0) >= until) {
            return true;
        }
        select_parents(population);
        for (int i = 0; i < population->count; i++) {
            breed(population, member_at(population, i));
        }
    }
    return false;
}

bool genetic_search(Job *job, const Genome *genome, const Solution *seeds, double until,
                    TourArchive *archive, Error *error) {
    const MargaridinhasSettings *settings = job->settings;
    size_t count = (size_t)settings->population;
    Population population = {
        .job = job,
        .settings = settings,
        .genome = genome,
        .archive = archive,
        .count = settings->population,
        .members = allocate(count * genome->size, sizeof(int), error),
        .ids = allocate(count, sizeof(int), error),
        .scores = allocate(count, sizeof(double), error),
        .order = allocate(count, sizeof(int), error),
        .distinct = allocate(count, sizeof(int), error),
        .results = allocate(count, sizeof(CheckResult), error),
        .parents = allocate((size_t)settings->parents * genome->size, sizeof(int), error),
    };
    bool ok = population.members && population.ids && population.scores && population.order &&
              population.distinct && population.results && population.parents &&
              evolve(&population, seeds, until, error);
    free(population.members);
    free(population.ids);
    free(population.scores);
    free(population.order);
    free(population.distinct);
    free(population.results);
    free(population.parents);
    return ok;
}
