#include "solvers/convexers/train.h"

#include "base/parallel.h"
#include "solvers/convexers/gga.h"
#include "solvers/convexers/portfolio.h"
#include "solvers/solver.h"

#include <stdlib.h>

enum {
    COLLECTION_BATCH = 16,
};

#define WEIGHT_RANGE 6.0
#define COLLECTION_SHARE 0.3 // of a time limit

// Instances' seeds start above those of the 2021 competition, so training never meets them.
#define FIRST_SEED 0x80000000U

_Static_assert(sizeof(Control) <= sizeof((GgaMember){0}.genes), "a member holds a Control");

extern const Solver convexers_solver;

// One search of one generated instance.
typedef struct {
    int n_nodes;
    uint32_t seed;
    Guidance guidance;
    Findings findings;
    Buffer examples;
    bool failed;
    Error error;
} Trial;

typedef struct {
    const Training *training;
    const ConvexersTraining *settings;
    ConvexersSettings *search;
    Pcg32 rng;
    Autoencoder autoencoder;
    Buffer origin; // the command that makes the same files
    int generation;
    Trial *trials;
} Trainer;

static Trial draw_trial(Trainer *trainer) {
    const ConvexersTraining *settings = trainer->settings;
    int sizes = settings->most_nodes - settings->least_nodes + 1;
    Trial trial = {.n_nodes = settings->least_nodes + pcg32_below(&trainer->rng, sizes)};
    trial.seed = FIRST_SEED | pcg32_next(&trainer->rng);
    return trial;
}

static void run_trial(void *context, size_t index, int worker) {
    (void)worker;
    const Trainer *trainer = context;
    Trial *trial = &trainer->trials[index];
    if (trainer->generation > 0 && training_should_stop(trainer->training)) {
        return;
    }
    Opswtw *instance = opswtw_generate(trial->n_nodes, trial->seed, &trial->error);
    trial->failed = !instance;
    if (instance) {
        Job job = job_create(&instance->base, trainer->search, trial->seed);
        trial->failed = !portfolio_search(&job, &trial->guidance, &trial->findings, &trial->error);
        instance_release(&instance->base);
    }
}

static bool run_trials(Trainer *trainer, Trial *trials, int count, Error *error) {
    trainer->trials = trials;
    parallel_for(trainer->training->threads, (size_t)count, run_trial, trainer);
    for (int i = 0; i < count; i++) {
        if (trials[i].failed) {
            *error = trials[i].error;
            return false;
        }
    }
    return true;
}

// Adds the examples from searches of `count` new instances.
static bool collect_batch(Trainer *trainer, Trial *trials, int count, Buffer *examples,
                          Error *error) {
    for (int i = 0; i < count; i++) {
        trials[i] = draw_trial(trainer);
        trials[i].guidance.control = control_plain;
        trials[i].findings.examples = &trials[i].examples;
    }
    bool ok = run_trials(trainer, trials, count, error);
    for (int i = 0; i < count; i++) {
        Slice found = buffer_slice(&trials[i].examples);
        buffer_append(examples, found.data, found.size);
        buffer_free(&trials[i].examples);
    }
    return ok && buffer_check(examples, error);
}

static bool collect(Trainer *trainer, Buffer *examples, Error *error) {
    Training part = *trainer->training;
    part.time_limit *= COLLECTION_SHARE;
    trainer->search->effort = trainer->settings->effort;
    Trial trials[COLLECTION_BATCH];
    int wanted = trainer->settings->instances;
    for (int done = 0; done < wanted && (!done || !training_should_stop(&part));) {
        int count = wanted - done < COLLECTION_BATCH ? wanted - done : COLLECTION_BATCH;
        if (!collect_batch(trainer, trials, count, examples, error)) {
            return false;
        }
        done += count;
        progress_update(part.progress, (double)done / wanted, "collecting restarts");
    }
    return examples->size > 0 ||
           fail(error, ERROR_INVALID, "no search finished a restart: raise effort or instances");
}

static bool save(const Trainer *trainer, const char *name, const Buffer *content, Error *error) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", trainer->training->output, name);
    bool ok = buffer_check(&path, error) && buffer_check(content, error) &&
              slice_write_file(buffer_slice(content), path.data, error);
    buffer_free(&path);
    return ok;
}

static bool train_autoencoder(Trainer *trainer, Error *error) {
    Buffer examples = {0};
    Buffer file = {0};
    double loss = 0;
    bool ok = collect(trainer, &examples, error);
    int count = (int)(examples.size / sizeof(Example));
    ok = ok &&
         autoencoder_train(&trainer->autoencoder, (const Example *)examples.data, count,
                           trainer->settings->updates, &trainer->rng, &loss, error) &&
         autoencoder_write(&trainer->autoencoder, trainer->origin.data, &file, error) &&
         save(trainer, CONVEXERS_MODEL_FILE, &file, error);
    if (ok) {
        progress_note(trainer->training->progress, "auto-encoder: %d examples, loss %.4f", count,
                      loss);
    }
    buffer_free(&examples);
    buffer_free(&file);
    return ok;
}

// Fitness is the mean score on new instances, of which later generations get more.
static bool race(void *context, GgaMember *entrants, int count, Error *error) {
    Trainer *trainer = context;
    const ConvexersTraining *settings = trainer->settings;
    double done = (double)trainer->generation / settings->generations;
    int instances = (int)ceil(settings->tuning_instances * (1 + 3 * done) / 4);
    Trial *trials = allocate((size_t)instances * count, sizeof *trials, error);
    if (!trials) {
        return false;
    }
    for (int i = 0; i < instances * count; i++) {
        trials[i] = i % count ? trials[i - 1] : draw_trial(trainer);
        trials[i].guidance.autoencoder = &trainer->autoencoder;
        memcpy(&trials[i].guidance.control, entrants[i % count].genes, sizeof(Control));
        entrants[i % count].fitness = 0;
    }
    bool ok = run_trials(trainer, trials, instances * count, error);
    for (int i = 0; i < instances * count; i++) {
        entrants[i % count].fitness += trials[i].findings.score / instances;
    }
    free(trials);
    return ok;
}

static bool save_champion(const Trainer *trainer, const Gga *gga, Error *error) {
    Control control;
    memcpy(&control, gga->champion.genes, sizeof control);
    Buffer file = {0};
    control_write(&control, trainer->origin.data, &file);
    bool ok = save(trainer, CONVEXERS_TUNING_FILE, &file, error);
    buffer_free(&file);
    return ok;
}

static bool tune(Trainer *trainer, Error *error) {
    const Training *training = trainer->training;
    int generations = trainer->settings->generations;
    trainer->search->effort = trainer->settings->tuning_effort;
    double initial[GGA_MAX_GENES];
    memcpy(initial, &control_plain, sizeof control_plain);
    GgaOptions options = {
        .gene_count = DECISION_COUNT * FEATURE_COUNT,
        .group_size = FEATURE_COUNT,
        .range = WEIGHT_RANGE,
        .initial = initial,
        .population = trainer->settings->population,
        .race = race,
        .context = trainer,
    };
    Gga gga;
    bool ok = gga_create(&gga, options, pcg32_next(&trainer->rng), error) &&
              save_champion(trainer, &gga, error);
    while (ok && trainer->generation++ < generations && !training_should_stop(training)) {
        // A race that was cut short says nothing, so its champion is not kept.
        ok = gga_generation(&gga, error) &&
             (training_should_stop(training) || save_champion(trainer, &gga, error));
        progress_update(training->progress, (double)trainer->generation / generations, "tuning");
    }
    gga_free(&gga);
    return ok;
}

static void describe_origin(Trainer *trainer) {
    buffer_printf(&trainer->origin, "tourney train convexers --seed %llu",
                  (unsigned long long)trainer->training->seed);
    for (const Parameter *p = convexers_solver.training_parameters.parameters; p->name; p++) {
        const int *value = (const int *)((const char *)trainer->settings + p->offset);
        buffer_printf(&trainer->origin, " --param %s=%d", p->name, *value);
    }
}

bool convexers_train(const Training *training, Error *error) {
    const ConvexersTraining *settings = training->settings;
    if (training->resume) {
        return fail(error, ERROR_INVALID,
                    "convexers keeps no checkpoint: train it without --resume");
    }
    if (settings->least_nodes > settings->most_nodes) {
        return fail(error, ERROR_INVALID, "least_nodes (%d) is more than most_nodes (%d)",
                    settings->least_nodes, settings->most_nodes);
    }
    Trainer trainer = {
        .training = training,
        .settings = settings,
        .search = settings_create(&convexers_solver.parameters, NULL, error),
        .rng = pcg32_seeded(training->seed, 0),
    };
    if (!trainer.search) {
        return false;
    }
    describe_origin(&trainer);
    bool ok = buffer_check(&trainer.origin, error) &&
              autoencoder_create(&trainer.autoencoder, training->seed, error) &&
              train_autoencoder(&trainer, error) && tune(&trainer, error);
    autoencoder_free(&trainer.autoencoder);
    buffer_free(&trainer.origin);
    free(trainer.search);
    return ok;
}
