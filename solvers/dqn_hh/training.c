#include "solvers/dqn_hh/training.h"

#include "solvers/dqn_hh/novelty.h"
#include "solvers/dqn_hh/settings.h"
#include "solvers/nn/adam.h"
#include "solvers/nn/ops.h"

#include <math.h>

enum {
    MOST_EXPERIENCES = 1000000,
};

typedef struct {
    float *before; // the state's features
    LowLevelMove move;
    // The reward and the discounted value of the next state. The target network stays as it is for
    // as long as the replay buffer lasts, so this is computed once.
    float target;
} Experience;

typedef struct {
    Job *job;
    const DqnSettings *settings;
    DqnSide *side;
    int width; // of a state's features
    double discount;
    QNetwork *network;
    QNetwork target;
    Adam adam;
    Tape learning;
    Tape inference;
    Novelty novelty;

    char *starts; // a state for each solution
    char *states;
    char *outcomes;          // a state for each move
    float *outcome_features; // likewise
    Experience *replay;
    int remembered;
    int *drawn; // indices into `replay`
    float *batch_features;
} Trainer;

static DqnState *state_at(const Trainer *trainer, char *states, int index) {
    return (DqnState *)(states + (size_t)index * trainer->side->state_size);
}

static bool make_room(Trainer *trainer, Arena *arena, Error *error) {
    const DqnSettings *settings = trainer->settings;
    size_t state_size = trainer->side->state_size;
    size_t row_size = (size_t)trainer->width * sizeof(float);
    int64_t capacity = (int64_t)settings->solutions * settings->duration;
    if (capacity > MOST_EXPERIENCES) {
        return fail(error, ERROR_INVALID, "solutions times duration must be at most %d",
                    MOST_EXPERIENCES);
    }
    trainer->starts = arena_allocate(arena, settings->solutions, state_size, error);
    trainer->states = arena_allocate(arena, settings->solutions, state_size, error);
    trainer->outcomes = arena_allocate(arena, LOW_LEVEL_MOVES, state_size, error);
    trainer->outcome_features = arena_allocate(arena, LOW_LEVEL_MOVES, row_size, error);
    trainer->replay = arena_allocate(arena, capacity, sizeof(Experience), error);
    trainer->drawn = arena_allocate(arena, capacity, sizeof(int), error);
    trainer->batch_features = arena_allocate(arena, settings->batch, row_size, error);
    float *features = arena_allocate(arena, capacity, row_size, error);
    if (!trainer->starts || !trainer->states || !trainer->outcomes || !trainer->outcome_features ||
        !trainer->replay || !trainer->drawn || !trainer->batch_features || !features) {
        return false;
    }
    for (int64_t i = 0; i < capacity; i++) {
        trainer->replay[i].before = features + i * trainer->width;
    }
    return novelty_init(&trainer->novelty, trainer->width, settings->hashes, (int)capacity,
                        &trainer->job->rng, arena, error);
}

// Brings the values of the moves to 0..1. An infinite one becomes 1.
static void normalise(double values[LOW_LEVEL_MOVES]) {
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i < LOW_LEVEL_MOVES; i++) {
        least = isfinite(values[i]) ? fmin(least, values[i]) : least;
        most = isfinite(values[i]) ? fmax(most, values[i]) : most;
    }
    for (int i = 0; i < LOW_LEVEL_MOVES; i++) {
        double scaled = most > least ? (values[i] - least) / (most - least) : 0;
        values[i] = isfinite(values[i]) ? scaled : 1;
    }
}

static double reward_for(const Trainer *trainer, const DqnState *before, const DqnState *after) {
    return (after->profit - before->profit) / trainer->side->usual_profit;
}

// Tries every move from the state, and gives the target network's value of each.
static bool look_ahead(Trainer *trainer, const DqnState *state, double values[LOW_LEVEL_MOVES],
                       Error *error) {
    DqnSide *side = trainer->side;
    for (int move = 0; move < LOW_LEVEL_MOVES; move++) {
        DqnState *outcome = state_at(trainer, trainer->outcomes, move);
        memcpy(outcome, state, side->state_size);
        side->move(side, outcome, move);
        side->describe(side, outcome, trainer->outcome_features + move * trainer->width);
        values[move] = reward_for(trainer, state, outcome);
    }
    tape_clear(&trainer->inference);
    Tensor *q = q_values(&trainer->inference, &trainer->target, trainer->outcome_features,
                         LOW_LEVEL_MOVES, 0);
    if (!tape_check(&trainer->inference, error)) {
        return false;
    }
    for (int move = 0; move < LOW_LEVEL_MOVES; move++) {
        double future = -INFINITY;
        for (int next = 0; next < LOW_LEVEL_MOVES; next++) {
            future = fmax(future, tensor_row(q, move)[next]);
        }
        values[move] += trainer->discount * future;
    }
    return true;
}

// The move with the greatest sum of value, novelty and noise.
static LowLevelMove choose_move(Trainer *trainer, const double values[LOW_LEVEL_MOVES]) {
    double worth[LOW_LEVEL_MOVES];
    double novelty[LOW_LEVEL_MOVES] = {0};
    memcpy(worth, values, sizeof worth);
    for (int move = 0; trainer->settings->novelty && move < LOW_LEVEL_MOVES; move++) {
        novelty[move] =
            novelty_distance(&trainer->novelty, trainer->outcome_features + move * trainer->width);
    }
    normalise(worth);
    normalise(novelty);
    LowLevelMove best = 0;
    for (int move = 0; move < LOW_LEVEL_MOVES; move++) {
        worth[move] += novelty[move] + pcg32_uniform(&trainer->job->rng);
        best = worth[move] > worth[best] ? (LowLevelMove)move : best;
    }
    return best;
}

static bool explore(Trainer *trainer, DqnState *state, Error *error) {
    Experience *experience = &trainer->replay[trainer->remembered];
    trainer->side->describe(trainer->side, state, experience->before);
    novelty_visit(&trainer->novelty, experience->before);
    double values[LOW_LEVEL_MOVES];
    if (!look_ahead(trainer, state, values, error)) {
        return false;
    }
    experience->move = choose_move(trainer, values);
    experience->target = (float)values[experience->move];
    memcpy(state, state_at(trainer, trainer->outcomes, experience->move),
           trainer->side->state_size);
    trainer->drawn[trainer->remembered] = trainer->remembered;
    trainer->remembered++;
    return true;
}

// One step of Adam on the squared error of the moves that were taken.
static bool learn_batch(Trainer *trainer, const int *indices, int count, Error *error) {
    Tape *tape = &trainer->learning;
    tape_clear(tape);
    Tensor *taken = nn_input(tape, count, LOW_LEVEL_MOVES, NULL);
    Tensor *targets = nn_input(tape, count, LOW_LEVEL_MOVES, NULL);
    if (!tape_check(tape, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const Experience *experience = &trainer->replay[indices[i]];
        memcpy(trainer->batch_features + (size_t)i * trainer->width, experience->before,
               (size_t)trainer->width * sizeof(float));
        tensor_row(taken, i)[experience->move] = 1;
        tensor_row(targets, i)[experience->move] = experience->target;
    }
    Tensor *q = q_values(tape, trainer->network, trainer->batch_features, count,
                         (float)trainer->settings->dropout);
    Tensor *loss = nn_squared_error(tape, nn_multiply(tape, q, taken), targets);
    if (!tape_backward(tape, nn_scale(tape, loss, 1.0F / (float)count), error)) {
        return false;
    }
    adam_step(&trainer->adam, &trainer->network->model, tape->gradients);
    return true;
}

static bool learn_from_sample(Trainer *trainer, Error *error) {
    const DqnSettings *settings = trainer->settings;
    int size = trainer->remembered < settings->sample ? trainer->remembered : settings->sample;
    pcg32_shuffle(&trainer->job->rng, trainer->drawn, trainer->remembered);
    bool ok = true;
    for (int epoch = 0; ok && epoch < settings->epochs && !job_should_stop(trainer->job); epoch++) {
        for (int first = 0; ok && first < size; first += settings->batch) {
            int count = size - first < settings->batch ? size - first : settings->batch;
            ok = learn_batch(trainer, trainer->drawn + first, count, error);
        }
    }
    return ok;
}

static bool run_episode(Trainer *trainer, Error *error) {
    const DqnSettings *settings = trainer->settings;
    memcpy(trainer->states, trainer->starts, settings->solutions * trainer->side->state_size);
    novelty_clear(&trainer->novelty);
    trainer->remembered = 0;
    bool ok = true;
    for (int step = 1; ok && step <= settings->duration && !job_should_stop(trainer->job); step++) {
        for (int i = 0; ok && i < settings->solutions; i++) {
            ok = explore(trainer, state_at(trainer, trainer->states, i), error);
        }
        ok = ok && (step % settings->train_every != 0 || learn_from_sample(trainer, error));
    }
    return ok;
}

static bool run_episodes(Trainer *trainer, Error *error) {
    const DqnSettings *settings = trainer->settings;
    for (int i = 0; i < settings->solutions && !job_should_stop(trainer->job); i++) {
        trainer->side->construct(trainer->side, state_at(trainer, trainer->starts, i));
    }
    trainer->learning.training = true;
    bool ok = true;
    for (int episode = 0; ok && episode < settings->episodes && !job_should_stop(trainer->job);
         episode++) {
        model_copy(&trainer->target.model, &trainer->network->model);
        trainer->discount =
            settings->discount + (1 - settings->discount) * episode / settings->episodes;
        ok = run_episode(trainer, error);
    }
    return ok;
}

bool dqn_train(Job *job, DqnSide *side, QNetwork *network, Error *error) {
    const DqnSettings *settings = job->settings;
    Trainer trainer = {.job = job,
                       .settings = settings,
                       .side = side,
                       .width = side->seen_routes * ROUTE_FEATURES,
                       .network = network};
    Arena arena = {0};
    bool ok = make_room(&trainer, &arena, error) &&
              q_network_init(&trainer.target, side->seen_routes, 0, error) &&
              adam_open(&trainer.adam, &network->model, settings->rate, error) &&
              tape_open(&trainer.learning, &network->model, pcg32_next(&job->rng), error) &&
              run_episodes(&trainer, error);
    tape_free(&trainer.inference);
    tape_free(&trainer.learning);
    adam_free(&trainer.adam);
    model_free(&trainer.target.model);
    arena_free(&arena);
    return ok;
}
