// What a solver is: its parameters, and hooks that hold its method and nothing else. The framework
// fetches instances, spreads them over threads, plays episodes and submits.
#pragma once

#include "solvers/framework/job.h"
#include "solvers/framework/parameters.h"
#include "solvers/framework/policy.h"
#include "solvers/framework/training.h"

typedef struct {
    double value; // no entry's expected score on the instance is better
    bool tight;   // some entry reaches it
} Bound;

// A solver has `search`, `policy` or both; the other hooks are optional. Jobs run concurrently.
typedef struct {
    const char *name;
    const char *summary;  // one line
    const char *problems; // their names, with spaces between
    ParameterTable parameters;

    // Makes what all jobs share and only read, such as a network's weights.
    void *(*load)(const void *settings, const Problem *problem, Error *error);
    void (*unload)(void *model);

    // Puts its best solution into an empty Solution. It enters `tour` competitions and, where
    // there is no policy, `replay` and `live` ones as a fixed tour.
    bool (*search)(Job *job, Solution *best, Error *error);

    // Enters `replay` and `live` competitions. Where there is no search, it enters `tour` ones
    // with the best tour that it takes in practice episodes.
    const Policy *policy;

    // For `tourney bound`. It must hold even when the job is told to stop early.
    bool (*bound)(Job *job, Bound *bound, Error *error);

    // For `tourney train`.
    bool (*train)(const Training *training, Error *error);
    ParameterTable training_parameters;
} Solver;

// Every solver, then NULL.
extern const Solver *const solvers[];
