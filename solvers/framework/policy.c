#include "solvers/framework/policy.h"

#include <stdlib.h>

typedef struct {
    int n_nodes;
    bool *visited;
    int *next;
    int *tours; // n_nodes + 1 node numbers an episode, then zeros
} Trail;

static int *tour_of(const Trail *trail, int episode) {
    return trail->tours + (size_t)episode * (trail->n_nodes + 2);
}

// Records the policy's choices, and turns them into the node numbers of a step.
static bool record_choices(Trail *trail, const Observations *seen, Error *error) {
    for (int i = 0; i < seen->count; i++) {
        if (seen->episodes[i].done) {
            trail->next[i] = 0;
            continue;
        }
        int index = trail->next[i];
        bool *visited = trail->visited + (size_t)i * trail->n_nodes;
        if (index < 0 || index >= trail->n_nodes || visited[index] ||
            seen->legs >= trail->n_nodes) {
            return fail(error, ERROR_INTERNAL,
                        "episode %d: the policy chose node %d, which is visited or unknown", i + 1,
                        index + 1);
        }
        visited[index] = index != 0;
        trail->next[i] = tour_of(trail, i)[seen->legs + 1] = index + 1;
    }
    return true;
}

static bool all_done(const Observations *seen) {
    for (int i = 0; i < seen->count; i++) {
        if (!seen->episodes[i].done) {
            return false;
        }
    }
    return true;
}

static bool collect_tours(const Trail *trail, int count, Solution *tours, Error *error) {
    for (int i = 0; i < count; i++) {
        int *nodes = tour_of(trail, i);
        nodes[0] = 1;
        Route tour = {nodes, 0};
        while (nodes[tour.length]) {
            tour.length++;
        }
        if (!solution_collect_route(tours, tour, error)) {
            return false;
        }
    }
    return true;
}

bool policy_play(const Policy *policy, Job *job, void *plan, RemoteEpisodes *episodes,
                 Solution *tours, Error *error) {
    size_t count = (size_t)episodes->size;
    int n_nodes = job->instance->n_nodes;
    Trail trail = {
        .n_nodes = n_nodes,
        .visited = allocate(count * n_nodes, sizeof(bool), error),
        .next = allocate(count, sizeof(int), error),
        .tours = allocate(count * (n_nodes + 2), sizeof(int), error),
    };
    Observations seen = {episodes->size, 0, episodes->states, trail.visited};
    bool ok = trail.visited && trail.next && trail.tours;
    for (; ok && !all_done(&seen); seen.legs++) {
        ok = policy->decide(job, plan, &seen, trail.next, error) &&
             record_choices(&trail, &seen, error) &&
             remote_episodes_step(episodes, trail.next, error);
    }
    ok = ok && (!tours || collect_tours(&trail, episodes->size, tours, error));
    free(trail.visited);
    free(trail.next);
    free(trail.tours);
    return ok;
}

static bool follow_tour(Job *job, void *plan, const Observations *seen, int *next, Error *error) {
    (void)job;
    (void)error;
    const Route *tour = plan;
    int position = seen->legs + 1;
    for (int i = 0; i < seen->count; i++) {
        next[i] = position < tour->length ? tour->nodes[position] - 1 : 0;
    }
    return true;
}

const Policy fixed_tour_policy = {.decide = follow_tour};
