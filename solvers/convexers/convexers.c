// The Convexers' method (Zhang et al. 2023, section 4.1.1): a parallel portfolio of restarted,
// hyper-parameterised dialectic searches, which learn where to restart. It simulates its own
// scenarios, and needs the server only to submit.
#include "solvers/convexers/portfolio.h"
#include "solvers/convexers/train.h"
#include "solvers/framework/models.h"
#include "solvers/solver.h"

#include <stdlib.h>

typedef ConvexersSettings Settings;

static const Parameter parameters[] = {
    INT_PARAMETER(Settings, workers, 2, 1, 256, "Searches in the portfolio"),
    INT_PARAMETER(Settings, effort, 300, 0, 1e9,
                  "Tours to rate in all, over the square of the usable nodes; 0 is no limit"),
    INT_PARAMETER(Settings, scenarios, 100, 1, 10000, "Samples on which a worker rates its steps"),
    BOOL_PARAMETER(Settings, exact, true, "Accept by the exact model, not by the scenarios"),
    BOOL_PARAMETER(Settings, relinking, true, "Search the path from thesis to antithesis"),
    BOOL_PARAMETER(Settings, reactive, true, "Decide by the tuned logistic models, not constants"),
    BOOL_PARAMETER(Settings, restarts, true, "Let workers restart"),
    BOOL_PARAMETER(Settings, autoencoder, true, "Choose restarts in latent space, not at random"),
    TEXT_PARAMETER(Settings, tuning, CONVEXERS_TUNING_FILE, "The logistic models' weights"),
    TEXT_PARAMETER(Settings, model, CONVEXERS_MODEL_FILE, "The auto-encoder's weights"),
    {0},
};

static const Preset presets[] = {
    {"timed", "effort=0", "Search until the time is up"},
    {"paper", "workers=24 effort=0", "As many workers as in 2021; give it --time-limit 90"},
    {0},
};

static const Parameter training_parameters[] = {
    INT_PARAMETER(ConvexersTraining, least_nodes, 50, 2, 1000, "In a generated instance"),
    INT_PARAMETER(ConvexersTraining, most_nodes, 200, 2, 1000, "In a generated instance"),
    INT_PARAMETER(ConvexersTraining, instances, 500, 1, 1e6,
                  "Searched for the auto-encoder's data"),
    INT_PARAMETER(ConvexersTraining, effort, 80, 1, 1e6, "Of each of those searches"),
    INT_PARAMETER(ConvexersTraining, updates, 20000, 0, 1e7, "Of the auto-encoder, by Adam"),
    INT_PARAMETER(ConvexersTraining, tuning_instances, 100, 1, 10000,
                  "In the configurator's last race"),
    INT_PARAMETER(ConvexersTraining, tuning_effort, 20, 1, 1e6, "Of each search in its races"),
    INT_PARAMETER(ConvexersTraining, population, 24, 4, 1000, "Of the configurator"),
    INT_PARAMETER(ConvexersTraining, generations, 14, 0, 10000, "Of the configurator"),
    {0},
};

typedef struct {
    Guidance guidance;
    Autoencoder autoencoder;
} Learned;

typedef bool Reader(Learned *learned, Slice file, Error *error);

static bool read_tuning(Learned *learned, Slice file, Error *error) {
    return control_read(&learned->guidance.control, file, error);
}

static bool read_autoencoder(Learned *learned, Slice file, Error *error) {
    learned->guidance.autoencoder = &learned->autoencoder;
    return autoencoder_create(&learned->autoencoder, 0, error) &&
           autoencoder_read(&learned->autoencoder, file, error);
}

static bool load_file(Learned *learned, const char *name, Reader *read, Error *error) {
    Buffer path = {0};
    Buffer file = {0};
    bool ok = model_find(name, &path, error) && buffer_read_file(&file, path.data, error) &&
              (read(learned, buffer_slice(&file), error) || fail_at(error, "%s", path.data));
    buffer_free(&path);
    buffer_free(&file);
    return ok;
}

static void unload(void *model) {
    Learned *learned = model;
    autoencoder_free(&learned->autoencoder);
    free(learned);
}

static void *load(const void *chosen, const Problem *problem, Error *error) {
    (void)problem;
    const Settings *settings = chosen;
    Learned *learned = allocate(1, sizeof *learned, error);
    if (!learned) {
        return NULL;
    }
    learned->guidance.control = control_plain;
    if ((settings->reactive && !load_file(learned, settings->tuning, read_tuning, error)) ||
        (settings->autoencoder && !load_file(learned, settings->model, read_autoencoder, error))) {
        unload(learned);
        return NULL;
    }
    return learned;
}

static bool search(Job *job, Solution *best, Error *error) {
    const Settings *settings = job->settings;
    const Learned *learned = job->model;
    if (settings->effort == 0 && job->time_limit <= 0) {
        return fail(error, ERROR_INVALID, "effort=0 never ends: give a time limit");
    }
    return portfolio_search(job, &learned->guidance, &(Findings){.tour = best}, error);
}

const Solver convexers_solver = {
    .name = "convexers",
    .summary = "Parallel dialectic search on scenarios, with restarts chosen by an auto-encoder",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(Settings), presets},
    .load = load,
    .unload = unload,
    .search = search,
    .train = convexers_train,
    .training_parameters = {training_parameters, sizeof(ConvexersTraining), NULL},
};
