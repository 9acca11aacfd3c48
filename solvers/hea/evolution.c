#include "solvers/hea/evolution.h"

#include "solvers/permutation/permutation.h"

enum {
    PRIOR_SUCCESSES = 50, // of each operator
    TRIES_A_NEWCOMER = 2, // in a replacement, where there may be nothing dissimilar to find
};

#define MOST_SIMILARITY 0.5

typedef enum {
    CROSSOVER,
    MUTATION,
    OPERATORS,
} Operator;

typedef struct {
    TabuSearch tabu;
    const HeaSettings *settings;
    HeaSide *side;
    Pcg32 *rng;
    Selection *members;
    Selection child;
    Selection *best;
    bool *unimproved; // the child's clusters before its tabu search
    int *shuffled;    // the clusters
    double successes[OPERATORS];
    int idle; // generations
} Evolution;

static bool evolution_init(Evolution *hea, Job *job, Arena *arena, Error *error) {
    HeaSide *side = hea->side;
    hea->members = arena_allocate(arena, hea->settings->population, sizeof(Selection), error);
    hea->unimproved = arena_allocate(arena, side->clusters, sizeof(bool), error);
    hea->shuffled = arena_allocate(arena, side->clusters, sizeof(int), error);
    bool ok = hea->members && hea->unimproved && hea->shuffled &&
              tabu_init(&hea->tabu, job, side, arena, error) &&
              selection_init(&hea->child, side, arena, error);
    for (int i = 0; ok && i < hea->settings->population; i++) {
        ok = selection_init(&hea->members[i], side, arena, error);
    }
    return ok;
}

static void fill_at_random(Evolution *hea) {
    permutation_random(hea->shuffled, hea->side->clusters, hea->rng);
    for (int i = 0; i < hea->side->clusters && !job_should_stop(hea->tabu.job); i++) {
        if (!hea->child.has[hea->shuffled[i]]) {
            tabu_toggle(&hea->tabu, &hea->child, hea->shuffled[i]);
        }
    }
}

// Keeps the backbone that the parents share, then adds from each in turn.
static void cross(Evolution *hea, const Selection *const parents[2]) {
    int clusters = hea->side->clusters;
    Selection *child = &hea->child;
    selection_copy(child, parents[0], hea->side);
    for (int i = 0; i < clusters; i++) {
        if (child->has[i] && !parents[1]->has[i]) {
            tabu_toggle(&hea->tabu, child, i);
        }
    }
    permutation_random(hea->shuffled, clusters, hea->rng);
    int tried[2] = {0, 0};
    for (int turn = 0; tried[0] < clusters || tried[1] < clusters; turn = !turn) {
        for (bool added = false; !added && tried[turn] < clusters;) {
            int cluster = hea->shuffled[tried[turn]++];
            added = parents[turn]->has[cluster] && !child->has[cluster] &&
                    tabu_toggle(&hea->tabu, child, cluster);
        }
    }
}

static void mutate(Evolution *hea, const Selection *parent) {
    selection_copy(&hea->child, parent, hea->side);
    int count = 0;
    for (int i = 0; i < hea->side->clusters; i++) {
        hea->shuffled[count] = i;
        count += parent->has[i];
    }
    pcg32_shuffle(hea->rng, hea->shuffled, count);
    for (int i = 0; i < (int)(hea->settings->mutation * count); i++) {
        tabu_toggle(&hea->tabu, &hea->child, hea->shuffled[i]);
    }
    fill_at_random(hea);
}

static bool improve_child(Evolution *hea, Error *error) {
    bool ok = tabu_improve(&hea->tabu, &hea->child, error);
    if (hea->child.profit > hea->best->profit) {
        selection_copy(hea->best, &hea->child, hea->side);
        hea->idle = 0;
    }
    return ok;
}

static bool construct_child(Evolution *hea, Error *error) {
    selection_clear(&hea->child, hea->side);
    fill_at_random(hea);
    return improve_child(hea, error);
}

// The child replaces the worst member, if it is better and new.
static bool admit_child(Evolution *hea) {
    Selection *worst = hea->members;
    for (int i = 0; i < hea->settings->population; i++) {
        if (hea->members[i].key == hea->child.key) {
            return false;
        }
        worst = hea->members[i].profit < worst->profit ? &hea->members[i] : worst;
    }
    if (hea->child.profit <= worst->profit) {
        return false;
    }
    selection_copy(worst, &hea->child, hea->side);
    return true;
}

static bool are_similar(const Selection *a, const Selection *b, int clusters) {
    int both = 0;
    int either = 0;
    for (int i = 0; i < clusters; i++) {
        both += a->has[i] && b->has[i];
        either += a->has[i] || b->has[i];
    }
    return both > MOST_SIMILARITY * either;
}

// The place of a random member other than this one.
static int other_than(Evolution *hea, int place) {
    int size = hea->settings->population;
    return (place + 1 + pcg32_below(hea->rng, size - 1)) % size;
}

static bool replace_half(Evolution *hea, Error *error) {
    int elite = 0;
    for (int i = 0; i < hea->settings->population; i++) {
        elite = hea->members[i].profit > hea->members[elite].profit ? i : elite;
    }
    int wanted = hea->settings->population / 2;
    for (int tries = TRIES_A_NEWCOMER * wanted; tries > 0 && wanted > 0; tries--) {
        double record = hea->best->profit;
        if (!construct_child(hea, error)) {
            return false;
        }
        if (hea->child.profit > record ||
            !are_similar(&hea->child, hea->best, hea->side->clusters)) {
            selection_copy(&hea->members[other_than(hea, elite)], &hea->child, hea->side);
            wanted--;
        }
    }
    hea->idle = 0;
    return true;
}

static bool breed(Evolution *hea, Error *error) {
    int first = pcg32_below(hea->rng, hea->settings->population);
    const Selection *const parents[2] = {&hea->members[first],
                                         &hea->members[other_than(hea, first)]};
    double total = hea->successes[CROSSOVER] + hea->successes[MUTATION];
    bool crossed = pcg32_uniform(hea->rng) * total < hea->successes[CROSSOVER] &&
                   parents[0]->profit != parents[1]->profit;
    if (crossed) {
        cross(hea, parents);
    } else {
        mutate(hea, parents[0]);
    }
    memcpy(hea->unimproved, hea->child.has, (size_t)hea->side->clusters);
    hea->idle++;
    if (!improve_child(hea, error)) {
        return false;
    }
    tabu_learn(&hea->tabu, hea->unimproved, hea->child.has);
    if (admit_child(hea) && hea->settings->adaptive) {
        hea->successes[crossed ? CROSSOVER : MUTATION]++;
    }
    return hea->idle < hea->settings->restart_after || replace_half(hea, error);
}

bool hea_evolve(Job *job, HeaSide *side, Selection *best, Error *error) {
    const HeaSettings *settings = job->settings;
    Evolution hea = {.settings = settings,
                     .side = side,
                     .rng = &job->rng,
                     .best = best,
                     .successes = {PRIOR_SUCCESSES, PRIOR_SUCCESSES}};
    Arena arena = {0};
    selection_clear(best, side);
    bool ok = evolution_init(&hea, job, &arena, error);
    for (int i = 0; ok && i < settings->population; i++) {
        ok = construct_child(&hea, error);
        selection_copy(&hea.members[i], &hea.child, side);
    }
    for (int64_t done = 0; ok && job_spent(job, (double)done, settings->generations) < 1; done++) {
        ok = breed(&hea, error);
        job_report(job, job_spent(job, (double)done, settings->generations), best->profit);
    }
    arena_free(&arena);
    return ok;
}
