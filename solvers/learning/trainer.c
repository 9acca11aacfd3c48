#include "solvers/learning/trainer.h"

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "sim/random/leg_noise.h"
#include "solvers/learning/checkpoint.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

static const double warm_up_share = 0.02; // of the updates, in which the rate rises from zero
static const double average_decay = 0.9;

typedef struct {
    Lesson lesson;
    float *gradients; // its own, so that their sum does not depend on the threads
    bool ok;
    Error error;
} Task;

typedef struct {
    const Training *training;
    const TrainingSettings *settings;
    const Syllabus *syllabus;
    Checkpoint state;
    Desk *desks;      // one a thread
    Task *tasks;      // enough for practice and for validation
    float *gradients; // of each batch
    CurvePoint point; // under way
    double cpu_offset;
    double score_sum; // of the updates since the last point
    int score_count;
} Trainer;

static void run_task(void *context, size_t index, int worker) {
    Trainer *trainer = context;
    Task *task = &trainer->tasks[index];
    Tape *tape = &trainer->desks[worker].tape;
    tape_clear(tape);
    tape->gradients = task->gradients;
    tape->training = task->gradients != NULL;
    tape->keeps_statistics = tape->training && index == 0;
    tape->rng = pcg32_seeded(pcg32_next(&task->lesson.rng), 0);
    task->lesson.desk = &trainer->desks[worker];
    task->ok = trainer->syllabus->teach(&task->lesson, &task->error);
    tape->gradients = NULL;
}

// Runs the first `count` tasks, and gives the mean of their scores.
static bool run_tasks(Trainer *trainer, int count, double *score, Error *error) {
    parallel_for(trainer->training->threads, count, run_task, trainer);
    *score = 0;
    for (int i = 0; i < count; i++) {
        if (!trainer->tasks[i].ok) {
            *error = trainer->tasks[i].error;
            return false;
        }
        *score += trainer->tasks[i].lesson.score / count;
    }
    return true;
}

static Lesson lesson_of(const Trainer *trainer, int part, Pcg32 rng) {
    return (Lesson){.settings = trainer->settings,
                    .client = trainer->training->client,
                    .context = trainer->syllabus->context,
                    .network = trainer->state.network,
                    .rng = rng,
                    .part = part};
}

static bool report(Trainer *trainer, Error *error) {
    for (int part = 0; part < VALIDATION_PARTS; part++) {
        trainer->tasks[part] = (Task){.lesson = lesson_of(trainer, part, pcg32_seeded(0, part))};
    }
    CurvePoint *point = &trainer->point;
    if (!run_tasks(trainer, VALIDATION_PARTS, &point->validation, error)) {
        return false;
    }
    point->training = trainer->score_count ? trainer->score_sum / trainer->score_count : NAN;
    point->cpu_seconds = stopwatch_cpu() + trainer->cpu_offset;
    trainer->score_sum = trainer->score_count = 0;
    progress_note(trainer->training->progress, "update %d of %d: validation %.4f after %.0f CPU s",
                  trainer->state.done, trainer->settings->updates, point->validation,
                  point->cpu_seconds);
    return checkpoint_save(&trainer->state, trainer->training, *point, error);
}

static bool update(Trainer *trainer, Error *error) {
    const TrainingSettings *settings = trainer->settings;
    Checkpoint *state = &trainer->state;
    size_t size = state->network->model.size;
    double progress = (double)state->done / settings->updates;
    double height = (1 + cos(M_PI * progress)) / 2;
    double rate = settings->final_rate + height * (settings->rate - settings->final_rate);
    uint64_t seed = splitmix64(trainer->training->seed, (uint64_t)trainer->point.update);
    for (int batch = 0; batch < settings->batches; batch++) {
        Lesson lesson = lesson_of(trainer, -1, pcg32_seeded(seed, batch));
        lesson.progress = progress;
        lesson.entropy =
            (float)(settings->entropy * (rate > 0 ? rate / fmax(rate, settings->rate) : 1));
        lesson.average = state->done ? (float)state->average : NAN;
        trainer->tasks[batch] =
            (Task){.lesson = lesson, .gradients = trainer->gradients + batch * size};
    }
    double score;
    if (!run_tasks(trainer, settings->batches, &score, error)) {
        return false;
    }
    for (int batch = 1; batch < settings->batches; batch++) {
        cblas_saxpy((int)size, 1, trainer->tasks[batch].gradients, 1, trainer->gradients, 1);
        memset(trainer->tasks[batch].gradients, 0, size * sizeof(float));
    }
    state->adam.rate = rate * fmin(1, (state->done + 1) / (warm_up_share * settings->updates));
    adam_step(&state->adam, &state->network->model, trainer->gradients);
    state->average =
        (float)(state->done ? score + average_decay * (state->average - score) : score);
    state->done++;
    trainer->point.update++;
    trainer->point.episodes += settings->batches * trainer->tasks[0].lesson.episodes;
    trainer->score_sum += score;
    trainer->score_count++;
    progress_update(trainer->training->progress, progress, "score %.3f", state->average);
    return true;
}

static bool run(Trainer *trainer, Error *error) {
    const TrainingSettings *settings = trainer->settings;
    Checkpoint *state = &trainer->state;
    state->network->dropout = (float)settings->dropout;
    state->adam.weight_decay = settings->weight_decay;
    state->adam.decoupled = trainer->syllabus->decoupled_decay;
    state->adam.clip = settings->clip;
    trainer->point = record_point(state->record, record_point_count(state->record) - 1);
    trainer->cpu_offset = trainer->point.cpu_seconds - stopwatch_cpu();
    int interval = (settings->updates + settings->reports - 1) / settings->reports;
    bool ok = record_add_run(state->record, trainer->training->seed, trainer->syllabus->parameters,
                             settings, error) &&
              (trainer->training->resume || report(trainer, error));
    while (ok && state->done < settings->updates && !training_should_stop(trainer->training)) {
        ok = update(trainer, error) && (state->done % interval != 0 || report(trainer, error));
    }
    return ok && (trainer->score_count == 0 || report(trainer, error));
}

bool train_network(const Training *training, const Syllabus *syllabus, Error *error) {
    const TrainingSettings *settings = training->settings;
    if (settings->least_nodes > settings->most_nodes) {
        return fail(error, ERROR_INVALID, "least_nodes is %d, but most_nodes only %d",
                    settings->least_nodes, settings->most_nodes);
    }
    if (settings->episodes < 2 && settings->baseline != BASELINE_MOVING) {
        return fail(error, ERROR_INVALID,
                    "episodes must be at least 2: they are each other's baseline");
    }
    Trainer trainer = {.training = training, .settings = settings, .syllabus = syllabus};
    bool ok = checkpoint_open(&trainer.state, training, syllabus->kind, error);
    if (ok) {
        size_t size = trainer.state.network->model.size;
        trainer.desks = allocate(training->threads, sizeof(Desk), error);
        trainer.tasks = allocate(settings->batches + VALIDATION_PARTS, sizeof(Task), error);
        trainer.gradients = allocate(settings->batches * size, sizeof(float), error);
        ok = trainer.desks && trainer.tasks && trainer.gradients && run(&trainer, error);
    }
    for (int i = 0; trainer.desks && i < training->threads; i++) {
        desk_free(&trainer.desks[i]);
    }
    free(trainer.desks);
    free(trainer.tasks);
    free(trainer.gradients);
    checkpoint_close(&trainer.state);
    return ok;
}
