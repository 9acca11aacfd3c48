// Policies choose each next node from what they have observed. One driver plays them in `live`
// attempts, in `replay` competitions and in practice, so none can see noise to come.
#pragma once

#include "client/episodes.h"
#include "solvers/framework/job.h"

// Episodes of one instance. They move in step, and each keeps its place in the arrays.
typedef struct {
    int count;
    int legs; // travelled by every episode that is not done; 0 starts a new batch
    const Episode *episodes;
    const bool *visited; // count * n_nodes, by episode and node index; false for the depot
} Observations;

typedef struct {
    // Works on the instance before any episode starts. This is what the time limit bounds.
    void *(*prepare)(Job *job, Error *error);
    // Sets next[i], for each episode that is not done, to the index of an unvisited node, or to 0
    // to go home. It is called to the end of the batch, even after the time limit or Ctrl-C.
    bool (*decide)(Job *job, void *plan, const Observations *seen, int *next, Error *error);
    void (*release)(void *plan);
} Policy;

// Plays a newly opened batch on the job's instance to its end, which leaves the scores in
// `episodes->states`. Unless NULL, `tours` gains each episode's tour, from depot to depot.
MUST_USE bool policy_play(const Policy *policy, Job *job, void *plan, RemoteEpisodes *episodes,
                          Solution *tours, Error *error);

// Plays one tour, whatever happens. Its plan is a Route; it has no `prepare` or `release`.
extern const Policy fixed_tour_policy;
