// The one interface to every problem. The server, the referee and the command know nothing else
// of them: a new problem is a folder that defines a Problem, and a row in sim/problems.c.
#pragma once

#include "sim/random/mt19937.h"
#include "sim/solution.h"

#include <stdatomic.h>

// Stored with every score. It rises whenever a correction changes any result.
#define SCORER_VERSION 1

typedef struct Problem Problem;

// The first member of each problem's own instance type. An instance never changes once made, so
// threads share it freely, and it lives until its last reference is released.
typedef struct {
    const Problem *problem;
    int n_nodes;  // depots included
    size_t bytes; // the memory that it holds, for caches
    // Where the 2021 generator left its stream, or NULL for an instance of another origin.
    const Mt19937 *generator_stream;
    atomic_int references; // starts at 1
} Instance;

// What an instance's file may lack. {0} gives nothing.
typedef struct {
    Slice matrix; // the text of a distance matrix (`adj-` file)
    // An object with any of INSTANCE_PARAMETERS, as numbers and booleans; or NULL.
    const json_t *parameters;
} InstanceOptions;

#define INSTANCE_PARAMETERS "vehicles max_depots capacity max_duration service_counts decimals"

typedef enum {
    RNG_PCG,
    RNG_NUMPY,
} RngKind;

// "pcg", "numpy", NULL.
extern const char *const rng_names[];

// How a solution is scored under noise. A deterministic problem ignores it.
typedef struct {
    RngKind rng;
    uint64_t seed;
    // For `numpy`: when not NULL, noise comes from here instead of `seed`, and the stream advances.
    Mt19937 *stream;
    int64_t samples; // 0 needs `exact`, and makes the expectation the score
    int64_t skip;    // samples discarded first
    bool exact;      // also compute the expectation
    bool brief;      // leave the per-node detail of `exact` out of the report
    int threads;     // never changes the result; 0 is 1
} Sampling;

typedef struct {
    double score;
    double standard_error; // 0 without noise, NaN for one sample
    // False only where the problem refuses such solutions; a penalised one stays true.
    bool admissible;
    char fault[256]; // the first violation, when not admissible
} Evaluation;

// A vehicle on its way. Stepper.start sets it up.
typedef struct {
    double time;
    int64_t ticks; // the same clock in the problem's whole units, where it is exact
    double reward; // so far
    double penalty;
    int at; // the index of the current node; the depot's is 0
    bool feasible;
    bool done;
} Episode;

typedef enum {
    VIOLATION_NONE,
    VIOLATION_WINDOW,
    VIOLATION_TIME_LIMIT,
} Violation;

// What one step did.
typedef struct {
    double step_time;
    double reward;
    double penalty;
    Violation violation;
} Step;

// For problems that can be played a leg at a time. sim/episodes.h checks nodes and draws noise.
typedef struct {
    int depot; // its number in files and requests: a node's index is its number minus this
    void (*start)(const Instance *instance, Episode *episode);
    // `noise` is on 1..100, and `rng` selects the arithmetic of the clock.
    Step (*step)(const Instance *instance, Episode *episode, int index, int noise, RngKind rng);
} Stepper;

// Text given to a reader may be in any ordinary encoding. Errors name the line or the node.
struct Problem {
    const char *name;
    const char *file_extension; // of `write`, without the dot
    bool minimised;
    bool stochastic; // whether a competition's score depends on a Sampling

    Instance *(*read)(Slice file, const InstanceOptions *options, Error *error);
    Instance *(*generate)(int n_nodes, uint32_t seed, Error *error);
    void (*destroy)(Instance *instance);

    // The canonical file: `read` gives the same instance back with no options, and equal instances
    // give equal bytes. It is what gets stored, hashed and downloaded.
    void (*write)(const Instance *instance, Buffer *out);
    // Adds the instance's data to an open JSON object, after `problem` and `n_nodes`.
    void (*describe)(const Instance *instance, Buffer *out);

    // Reads a solution file into an empty Solution. Its form is checked by `validate`.
    bool (*read_solution)(const Instance *instance, Slice file, Solution *solution, Error *error);
    // Refuses what cannot be scored at all, such as an unknown node.
    bool (*validate)(const Instance *instance, const Solution *solution, Error *error);

    // The work of `evaluate` on a valid solution, in simulated legs or their equivalent in time.
    double (*cost)(const Instance *instance, const Solution *solution, const Sampling *sampling);
    // Scores a valid solution. If `report` is not NULL, adds the fields of a check_solution reply
    // to the JSON object that is open there.
    bool (*evaluate)(const Instance *instance, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error);

    const Stepper *stepper; // or NULL
};

// Every problem, then NULL. The first is the default.
extern const Problem *const problems[];

// The error lists the known names.
MUST_USE const Problem *problem_find(const char *name, Error *error);

Instance *instance_retain(Instance *instance);

// Accepts NULL.
void instance_release(Instance *instance);
