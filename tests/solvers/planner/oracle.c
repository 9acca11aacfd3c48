#include "oracle.h"

#include "sim/opswtw/step.h"
#include "sim/opswtw/tour.h"
#include "solvers/planner/lookahead.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum {
    MOST_NODES = 64,
    MOST_TICKS = 8000,
};

static Error error;

void tiny_set_distance(Tiny tiny, int from, int to, int distance) {
    tiny.instance->matrix[from * tiny.instance->base.n_nodes + to] = distance;
}

Tiny tiny_uniform(int playable, int n_nodes, int time_limit, int distance) {
    Opswtw *instance = opswtw_create(n_nodes, &error);
    cr_assert(instance && opswtw_add_matrix(instance, &error));
    Tiny tiny = {instance, playable};
    instance->time_limit = time_limit;
    for (int i = 0; i < n_nodes; i++) {
        instance->nodes[i] = i < playable ? (OpswtwNode){.closes = time_limit}
                                          : (OpswtwNode){.opens = 1000, .closes = 1000};
        for (int to = 0; to < n_nodes; to++) {
            tiny_set_distance(tiny, i, to, i == to ? 0 : distance);
        }
    }
    return tiny;
}

Tiny tiny_random(int playable, uint64_t seed) {
    Pcg32 rng = pcg32_seeded(seed, 1);
    int n_nodes = pcg32_below(&rng, 2) ? playable : 40;
    int limit = 2 + pcg32_below(&rng, 4);
    Tiny tiny = tiny_uniform(playable, n_nodes, limit, 1);
    bool odd = pcg32_below(&rng, 3) == 0;
    for (int i = 0; i < playable; i++) {
        OpswtwNode *node = &tiny.instance->nodes[i];
        node->opens = i || odd ? pcg32_below(&rng, limit) : 0;
        node->closes = node->opens + pcg32_below(&rng, i || odd ? 5 : 20);
        node->prize = odd ? 9 * pcg32_uniform(&rng) - 2 : i ? 2 * pcg32_uniform(&rng) : 0;
        for (int to = 0; to < playable; to++) {
            tiny_set_distance(tiny, i, to, i == to ? 0 : pcg32_below(&rng, to ? 4 : 6));
        }
    }
    return tiny;
}

typedef struct {
    Tiny tiny;
    const Plan *plan;
    double *values; // by set, node and tick
    bool *known;
} Tree;

static double value_of_state(Tree *tree, int set, Episode episode);

static double value_of_move(Tree *tree, int set, Episode from, int node) {
    double total = 0;
    for (int noise = 1; noise <= 100; noise++) {
        Episode episode = from;
        Step step = opswtw_step(&tree->tiny.instance->base, &episode, node, noise, RNG_PCG);
        total += step.reward + step.penalty;
        total += episode.done ? 0 : value_of_state(tree, set | 1 << node, episode);
    }
    return total / 100;
}

static int planned_move(const Plan *plan, int set, Episode episode) {
    bool visited[MOST_NODES] = {0};
    for (int node = 0; set >> node; node++) {
        visited[node] = set >> node & 1;
    }
    Position position = {terrain_site_of(&plan->terrain, episode.at), episode.ticks, visited};
    return plan->terrain.sites[lookahead_choose(&plan->terrain, &plan->values, position).site].node;
}

static double value_of_state(Tree *tree, int set, Episode episode) {
    if (episode.ticks >= MOST_TICKS) {
        give_up("the instance is too long for brute force");
    }
    size_t state = ((size_t)set * tree->tiny.playable + episode.at) * MOST_TICKS + episode.ticks;
    if (!tree->known[state]) {
        int first = tree->plan ? planned_move(tree->plan, set, episode) : 0;
        double best = value_of_move(tree, set, episode, first);
        for (int node = 1; !tree->plan && node < tree->tiny.playable; node++) {
            best = set >> node & 1 ? best : fmax(best, value_of_move(tree, set, episode, node));
        }
        tree->known[state] = true;
        tree->values[state] = best;
    }
    return tree->values[state];
}

double tiny_expectimax(Tiny tiny, const Plan *plan) {
    size_t states = ((size_t)tiny.playable << tiny.playable) * MOST_TICKS;
    Tree tree = {tiny, plan, calloc(states, sizeof(double)), calloc(states, sizeof(bool))};
    Episode start;
    opswtw_start(&tiny.instance->base, &start);
    double value = value_of_state(&tree, 0, start);
    free(tree.values);
    free(tree.known);
    return value;
}

static double best_completion(Tiny tiny, int *tour, int length, int set) {
    TourExpectation exact;
    tour[length] = 1;
    cr_assert(opswtw_expect(tiny.instance, (Route){tour, length + 1}, &exact, NULL, &error));
    double best = exact.score;
    for (int node = 1; node < tiny.playable; node++) {
        if (!(set >> node & 1)) {
            tour[length] = node + 1;
            best = fmax(best, best_completion(tiny, tour, length + 1, set | 1 << node));
        }
    }
    return best;
}

double tiny_best_tour(Tiny tiny) {
    int tour[MOST_NODES] = {1};
    return best_completion(tiny, tour, 1, 0);
}

Job planner_job(const Opswtw *instance, const char *assignments) {
    void *settings = settings_create(&planner_solver.parameters, assignments, &error);
    cr_assert(settings, "%s", error.message);
    return job_create(&instance->base, keep(settings), 1);
}
