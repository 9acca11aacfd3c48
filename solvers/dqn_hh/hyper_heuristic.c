#include "solvers/dqn_hh/hyper_heuristic.h"

#include "solvers/dqn_hh/settings.h"
#include "solvers/dqn_hh/training.h"
#include "solvers/framework/share.h"

enum {
    TRAINING_SHARES = 3, // training may take one of this many parts of a time limit
};

typedef struct {
    Job *job;
    const DqnSettings *settings;
    DqnSide *side;
    QNetwork network;
    Tape tape;
    DqnState *current;
    DqnState *best;
    DqnState *recent; // the best since the last intensification
    DqnState *anchor; // the last outcome of one that was within the tolerance
    int64_t intensifications;
} Search;

static void copy_state(const Search *search, DqnState *into, const DqnState *from) {
    memcpy(into, from, search->side->state_size);
}

static bool rate_moves(Search *search, float values[LOW_LEVEL_MOVES], Error *error) {
    Pcg32 *rng = &search->job->rng;
    if (!search->settings->learning || pcg32_uniform(rng) < search->settings->exploration) {
        for (int move = 0; move < LOW_LEVEL_MOVES; move++) {
            values[move] = (float)pcg32_uniform(rng);
        }
        return true;
    }
    float features[MOST_SEEN_ROUTES * ROUTE_FEATURES];
    search->side->describe(search->side, search->current, features);
    tape_clear(&search->tape);
    Tensor *q = q_values(&search->tape, &search->network, features, 1, 0);
    if (!tape_check(&search->tape, error)) {
        return false;
    }
    memcpy(values, q->values, LOW_LEVEL_MOVES * sizeof *values);
    return true;
}

// Makes the best rated move of those that are possible.
static bool step(Search *search, Error *error) {
    float values[LOW_LEVEL_MOVES];
    if (!rate_moves(search, values, error)) {
        return false;
    }
    for (int tries = 0; tries < LOW_LEVEL_MOVES; tries++) {
        int best = 0;
        for (int move = 1; move < LOW_LEVEL_MOVES; move++) {
            best = values[move] > values[best] ? move : best;
        }
        if (search->side->move(search->side, search->current, best)) {
            break;
        }
        values[best] = -INFINITY;
    }
    return true;
}

// Returns whether the current state is a new best.
static bool take_note(Search *search) {
    if (search->current->profit > search->recent->profit) {
        copy_state(search, search->recent, search->current);
    }
    if (search->current->profit <= search->best->profit) {
        return false;
    }
    copy_state(search, search->best, search->current);
    return true;
}

static bool intensify(Search *search, Error *error) {
    const DqnSettings *settings = search->settings;
    if (settings->tolerance < 1) {
        copy_state(search, search->current, search->recent);
    }
    bool exchange =
        settings->mip_every > 0 && search->intensifications++ % settings->mip_every == 0;
    if (!search->side->intensify(search->side, search->current, exchange, error)) {
        return false;
    }
    take_note(search);
    if (search->current->profit >= (1 - settings->tolerance) * search->best->profit) {
        copy_state(search, search->anchor, search->current);
    } else {
        copy_state(search, search->current, search->anchor);
    }
    search->recent->profit = -INFINITY;
    return true;
}

static bool run(Search *search, Error *error) {
    const DqnSettings *settings = search->settings;
    Job *job = search->job;
    copy_state(search, search->current, search->best);
    copy_state(search, search->anchor, search->best);
    copy_state(search, search->recent, search->best);
    int idle = 0;
    for (int64_t done = 0; job_spent(job, (double)done, settings->iterations) < 1; done++) {
        if (!step(search, error)) {
            return false;
        }
        idle = take_note(search) ? 0 : idle + 1;
        if (idle >= settings->patience) {
            if (!intensify(search, error)) {
                return false;
            }
            idle = 0;
            job_report(job, job_spent(job, (double)done, settings->iterations),
                       search->best->profit);
        }
    }
    return true;
}

static bool train(Search *search, Error *error) {
    Job *job = search->job;
    Job share = job_share(job, TRAINING_SHARES);
    share.rng = job_rng(job, pcg32_next(&job->rng)); // the side draws from the job's own
    return q_network_init(&search->network, search->side->seen_routes, pcg32_next(&job->rng),
                          error) &&
           dqn_train(&share, search->side, &search->network, error);
}

DqnState *dqn_search(Job *job, DqnSide *side, Arena *arena, Error *error) {
    Search search = {.job = job,
                     .settings = job->settings,
                     .side = side,
                     .current = arena_allocate(arena, 1, side->state_size, error),
                     .best = arena_allocate(arena, 1, side->state_size, error),
                     .recent = arena_allocate(arena, 1, side->state_size, error),
                     .anchor = arena_allocate(arena, 1, side->state_size, error)};
    if (!search.current || !search.best || !search.recent || !search.anchor) {
        return NULL;
    }
    side->construct(side, search.best);
    bool ok = (!search.settings->learning || train(&search, error)) && run(&search, error);
    tape_free(&search.tape);
    model_free(&search.network.model);
    return ok ? search.best : NULL;
}
