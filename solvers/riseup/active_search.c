#include "solvers/riseup/active_search.h"

#include "sim/opswtw/instance.h"
#include "solvers/nn/adam.h"
#include "solvers/riseup/pomo.h"

#include <math.h>
#include <stdlib.h>

static const double entropy_share = 1.0 / 3; // of the steps, that have the entropy bonus
static const float horizon = 150;

typedef struct {
    Map map; // the pilot's, in another symmetry
    PomoMemory memory;
    Model keys;
    Adam adam;
    float entropy;
    double score; // at the last check
} Copy;

typedef struct {
    Pilot *pilot;
    const ActiveSearch *options;
    Job *job;
    Copy *copies;
    int count;
    int tuned; // the first so many
    Tape tape;
    Ledger ledger;
    double best;
    Tensor *best_keys;
} Search;

// Plays episodes of a copy on our own model of the noise: sampled and recorded, or greedy. Every
// check meets the same scenarios, so that copies are compared fairly.
static bool simulate(Search *search, Copy *copy, bool sampled, Error *error) {
    Walk *walk = &search->pilot->walk;
    int episodes = sampled ? search->options->episodes : search->options->scenarios;
    Party party = {search->pilot->party.network, &copy->memory, &copy->map, 1, episodes};
    Pcg32 scenarios = job_rng(search->job, 0);
    Pcg32 *noise = sampled ? &search->job->rng : &scenarios;
    tape_clear(&search->tape);
    bool ok = walk_begin(walk, &party, sampled ? &search->tape : NULL, error) &&
              ledger_begin(&search->ledger, walk, error);
    while (ok && walk->moving > 0 && (ok = walk_choose(walk, sampled ? noise : NULL, error))) {
        for (int e = 0; e < episodes; e++) {
            float pace = (float)(1 + pcg32_below(noise, TICKS_PER_UNIT)) / TICKS_PER_UNIT;
            int place = walk->places[e];
            if (place >= 0) {
                const Situation *from = walk_situation(walk, e);
                ledger_row(&search->ledger, e)[place] =
                    map_expected_gain(&copy->map, from->at, from->time, place);
                float arrival = from->time + pace * map_travel(&copy->map, from->at, place);
                walk->times[e] = place_departure(&copy->map.places[place], arrival);
            }
        }
        ok = walk_advance(walk, error);
    }
    return ok;
}

static bool copy_open(Search *search, int index, Error *error) {
    const ActiveSearch *options = search->options;
    Pilot *pilot = search->pilot;
    Copy *copy = &search->copies[index];
    int weight = index % options->entropy_weights;
    bool last = weight > 0 && weight == options->entropy_weights - 1;
    copy->entropy = last ? 0 : (float)(options->entropy / pow(3, weight));
    copy->map = pilot->map;
    copy->map.symmetry = index / options->entropy_weights;
    const PomoMemory *memory = pomo_kind.encode(pilot->party.network, &pilot->tape, &copy->map, 1);
    if (!tape_check(&pilot->tape, error)) {
        return false;
    }
    const Tensor *keys = memory->pointer_keys;
    copy->keys = model_create(0);
    copy->memory = *memory;
    copy->memory.pointer_keys =
        model_parameter(&copy->keys, "pointer", "keys", keys->rows, keys->columns, 0, 0);
    if (!model_check(&copy->keys, error)) {
        return false;
    }
    memcpy(copy->memory.pointer_keys->values, keys->values, tensor_size(keys) * sizeof(float));
    return adam_open(&copy->adam, &copy->keys, options->rate, error);
}

static bool check(Search *search, Error *error) {
    for (int i = 0; i < search->tuned; i++) {
        Copy *copy = &search->copies[i];
        if (!simulate(search, copy, false, error)) {
            return false;
        }
        copy->score = ledger_mean(&search->ledger, 0, search->options->scenarios);
        if (copy->score > search->best) {
            PomoMemory *memory = search->pilot->party.memory;
            search->best = copy->score;
            *memory = copy->memory;
            memory->pointer_keys = search->best_keys;
            memcpy(search->best_keys->values, copy->memory.pointer_keys->values,
                   tensor_size(search->best_keys) * sizeof(float));
        }
    }
    return true;
}

static int best_first(const void *left, const void *right) {
    const Copy *a = left;
    const Copy *b = right;
    if (a->score != b->score) {
        return a->score > b->score ? -1 : 1;
    }
    return a->map.symmetry != b->map.symmetry
               ? a->map.symmetry - b->map.symmetry
               : (a->entropy < b->entropy) - (a->entropy > b->entropy);
}

static bool tune(Search *search, Copy *copy, double spent, Error *error) {
    float entropy = spent < entropy_share ? copy->entropy : 0;
    Reinforcement options = {BASELINE_BY_PLACE, .horizon = horizon, .entropy = &entropy};
    if (!simulate(search, copy, true, error) ||
        !reinforce(&search->pilot->walk, &search->ledger, &options, error)) {
        return false;
    }
    adam_step(&copy->adam, &copy->keys, search->tape.gradients);
    return true;
}

static bool run(Search *search, Error *error) {
    const ActiveSearch *options = search->options;
    bool ok = check(search, error);
    qsort(search->copies, search->count, sizeof(Copy), best_first);
    if (options->survivors > 0 && options->survivors < search->count) {
        search->tuned = options->survivors;
    }
    double spent = job_spent(search->job, 0, options->steps);
    for (int step = 1, checks = 0; ok && spent < 1; step++) {
        for (int i = 0; ok && i < search->tuned; i++) {
            ok = tune(search, &search->copies[i], spent, error);
        }
        spent = job_spent(search->job, step, options->steps);
        // The checks are spread from the end of the entropy bonus to the end of the search.
        double due =
            1 - (1 - entropy_share) * (options->checks - 1 - checks) / fmax(1, options->checks - 1);
        if (ok && spent >= due) {
            ok = check(search, error);
            checks++;
            job_report(search->job, spent, search->best);
        }
    }
    return ok;
}

bool active_search(Pilot *pilot, const ActiveSearch *options, Job *job, Error *error) {
    if (options->steps == 0 && job->time_limit <= 0) {
        return fail(error, ERROR_INVALID, "steps=0 needs a time limit");
    }
    Search search = {.pilot = pilot, .options = options, .job = job, .best = -INFINITY};
    search.count = search.tuned = options->symmetries * options->entropy_weights;
    search.best_keys = ((PomoMemory *)pilot->party.memory)->pointer_keys;
    search.copies = allocate(search.count, sizeof(Copy), error);
    bool ok = search.copies != NULL;
    for (int i = 0; ok && i < search.count; i++) {
        ok = copy_open(&search, i, error);
    }
    ok = ok && tape_open(&search.tape, &search.copies[0].keys, 0, error) && run(&search, error);
    for (int i = 0; search.copies && i < search.count; i++) {
        model_free(&search.copies[i].keys);
        adam_free(&search.copies[i].adam);
    }
    free(search.copies);
    tape_free(&search.tape);
    ledger_free(&search.ledger);
    return ok;
}
