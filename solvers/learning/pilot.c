#include "solvers/learning/track2.h"

#include <stdlib.h>

bool pilot_open(Pilot *pilot, const Job *job, Error *error) {
    const Network *network = job->model;
    *pilot = (Pilot){.party = {.network = network, .maps = &pilot->map, .map_count = 1}};
    if (!map_of_opswtw(&pilot->map, job->instance, network->kind->blind, error)) {
        return false;
    }
    pilot->party.memory = network->kind->encode(network, &pilot->tape, &pilot->map, 1);
    return tape_check(&pilot->tape, error);
}

bool pilot_choose(Pilot *pilot, const Observations *seen, Error *error) {
    Walk *walk = &pilot->walk;
    if (seen->legs == 0) {
        pilot->party.per_map = seen->count;
        return walk_begin(walk, &pilot->party, NULL, error) && walk_choose(walk, NULL, error);
    }
    for (int e = 0; e < seen->count; e++) {
        walk->times[e] = (float)seen->episodes[e].time;
    }
    return walk_advance(walk, error) && walk_choose(walk, NULL, error);
}

void pilot_answer(const Pilot *pilot, int *next) {
    for (int e = 0; e < pilot->walk.count; e++) {
        int place = pilot->walk.places[e];
        next[e] = place < 0 ? 0 : pilot->map.places[place].node;
    }
}

void pilot_close(Pilot *pilot) {
    walk_free(&pilot->walk);
    tape_free(&pilot->tape);
    map_free(&pilot->map);
}

static void release(void *pilot) {
    pilot_close(pilot);
    free(pilot);
}

static void *prepare(Job *job, Error *error) {
    Pilot *pilot = allocate(1, sizeof *pilot, error);
    if (pilot && !pilot_open(pilot, job, error)) {
        release(pilot);
        return NULL;
    }
    return pilot;
}

static bool decide(Job *job, void *pilot, const Observations *seen, int *next, Error *error) {
    (void)job;
    if (!pilot_choose(pilot, seen, error)) {
        return false;
    }
    pilot_answer(pilot, next);
    return true;
}

const Policy greedy_policy = {prepare, decide, release};
