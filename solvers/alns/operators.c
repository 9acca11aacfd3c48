#include "solvers/alns/operators.h"

#include "sim/opswtw/instance.h"

#include <limits.h>
#include <stdlib.h>

// Waiting can absorb a detour, and a ratio still needs a denominator.
static const double least_added_time = 1.0 / TICKS_PER_UNIT;

static void remove_at(AlnsTour *tour, int position, int count) {
    tour->length -= count;
    memmove(tour->nodes + position, tour->nodes + position + count,
            (size_t)(tour->length - position) * sizeof(int));
}

static void insert_at(AlnsTour *tour, int position, int node) {
    memmove(tour->nodes + position + 1, tour->nodes + position,
            (size_t)(tour->length - position) * sizeof(int));
    tour->nodes[position] = node;
    tour->length++;
}

void alns_remove_random(AlnsTour *tour, int count, Pcg32 *rng) {
    for (int i = 0; i < count; i++) {
        remove_at(tour, 1 + pcg32_below(rng, tour->length - 2), 1);
    }
}

void alns_remove_sequence(AlnsTour *tour, int count, Pcg32 *rng) {
    remove_at(tour, 1 + pcg32_below(rng, tour->length - 1 - count), count);
}

static void insert_at_smallest_detour(const Opswtw *instance, int node, AlnsTour *tour) {
    int best = 1;
    int smallest = INT_MAX;
    for (int position = 1; position < tour->length; position++) {
        int from = tour->nodes[position - 1] - 1;
        int to = tour->nodes[position] - 1;
        int detour = opswtw_distance(instance, from, node - 1) +
                     opswtw_distance(instance, node - 1, to) - opswtw_distance(instance, from, to);
        if (detour < smallest) {
            smallest = detour;
            best = position;
        }
    }
    insert_at(tour, best, node);
}

typedef struct {
    int candidate; // its index among the candidates
    int position;
} Insertion;

// One request: the tour as it stands, then the tour with each insertion.
typedef struct {
    int count;
    Insertion *insertions;
    Route *tours;
    CheckResult *results;
    int *nodes; // of `tours`
} Trials;

// Whether the windows alone make the node, its successor or the whole tour late.
static bool is_hopeless(const Opswtw *instance, const AlnsTour *tour, int position, int node) {
    const OpswtwNode *before = &instance->nodes[tour->nodes[position - 1] - 1];
    const OpswtwNode *inserted = &instance->nodes[node - 1];
    const OpswtwNode *after = &instance->nodes[tour->nodes[position] - 1];
    return before->opens > inserted->closes || inserted->opens > after->closes ||
           inserted->opens > instance->time_limit;
}

static void add_trial(Trials *trials, const AlnsTour *tour, Insertion insertion, int node) {
    AlnsTour trial = {trials->nodes + (size_t)trials->count * (tour->length + 1), tour->length};
    memcpy(trial.nodes, tour->nodes, (size_t)tour->length * sizeof(int));
    insert_at(&trial, insertion.position, node);
    trials->insertions[trials->count] = insertion;
    trials->tours[trials->count++] = alns_route(&trial);
}

// Fills a batch with every position of the candidates from `next` on. Returns the first left out.
static int plan_trials(const Job *job, const AlnsTour *tour, Route candidates, int next,
                       Trials *trials) {
    const AlnsSettings *settings = job->settings;
    trials->tours[0] = alns_route(tour);
    trials->count = 1;
    for (; next < candidates.length && trials->count <= settings->batch; next++) {
        int node = candidates.nodes[next];
        for (int position = 1; position < tour->length; position++) {
            if (!settings->screen || !is_hopeless(opswtw_of(job->instance), tour, position, node)) {
                add_trial(trials, tour, (Insertion){next, position}, node);
            }
        }
    }
    return next;
}

// The best insertion of the first candidate that gains anything, or NULL.
static const Insertion *choose_insertion(const Trials *trials, AlnsRepair repair) {
    const Insertion *chosen = NULL;
    double best = 0;
    for (int i = 1; i < trials->count; i++) {
        if (chosen && trials->insertions[i].candidate != chosen->candidate) {
            break;
        }
        double merit = trials->results[i].score - trials->results[0].score;
        if (repair == REPAIR_RATIO) {
            double added_time = trials->results[i].tour_time - trials->results[0].tour_time;
            merit /= fmax(added_time, least_added_time);
        }
        if (merit > best) {
            best = merit;
            chosen = &trials->insertions[i];
        }
    }
    return chosen;
}

// Most candidates fit nowhere, so several are tried in one request. After an insertion the later
// ones are tried again, which gives the result of trying one at a time.
static bool insert_by_simulation(const Job *job, AlnsRepair repair, Route candidates,
                                 CheckOptions noise, AlnsTour *tour, Trials *trials, Error *error) {
    for (int next = 0; next < candidates.length && !job_should_stop(job);) {
        next = plan_trials(job, tour, candidates, next, trials);
        if (!job_check(job, trials->tours, (size_t)trials->count, noise, trials->results, error)) {
            return false;
        }
        const Insertion *chosen = choose_insertion(trials, repair);
        if (chosen) {
            insert_at(tour, chosen->position, candidates.nodes[chosen->candidate]);
            next = chosen->candidate + 1;
        }
    }
    return true;
}

bool alns_repair(const Job *job, AlnsRepair repair, Route candidates, uint32_t seed, AlnsTour *tour,
                 Error *error) {
    if (repair == REPAIR_DISTANCE) {
        for (int i = 0; i < candidates.length; i++) {
            insert_at_smallest_detour(opswtw_of(job->instance), candidates.nodes[i], tour);
        }
        return true;
    }
    const AlnsSettings *settings = job->settings;
    size_t longest = (size_t)tour->length + candidates.length;
    size_t room = settings->batch + longest;
    Trials trials = {
        .insertions = allocate(room, sizeof(Insertion), error),
        .tours = allocate(room, sizeof(Route), error),
        .results = allocate(room, sizeof(CheckResult), error),
        .nodes = allocate(room * longest, sizeof(int), error),
    };
    CheckOptions noise = {settings->repair_samples, seed};
    bool ok = trials.insertions && trials.tours && trials.results && trials.nodes &&
              insert_by_simulation(job, repair, candidates, noise, tour, &trials, error);
    free(trials.insertions);
    free(trials.tours);
    free(trials.results);
    free(trials.nodes);
    return ok;
}
