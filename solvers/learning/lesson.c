#include "solvers/learning/trainer.h"

#include <math.h>

void desk_free(Desk *desk) {
    tape_free(&desk->tape);
    walk_free(&desk->walk);
    ledger_free(&desk->ledger);
}

int lesson_draw_size(Lesson *lesson) {
    const TrainingSettings *settings = lesson->settings;
    double grown = lesson->progress < settings->growth ? lesson->progress / settings->growth : 1;
    int range = (int)(grown * (settings->most_nodes - settings->least_nodes));
    return settings->least_nodes + pcg32_below(&lesson->rng, range + 1);
}

bool lesson_begin(Lesson *lesson, const Map *maps, int map_count, int per_map, Error *error) {
    Desk *desk = lesson->desk;
    const Network *network = lesson->network;
    void *memory = network->kind->encode(network, &desk->tape, maps, map_count);
    Party party = {network, memory, maps, map_count, per_map};
    return tape_check(&desk->tape, error) &&
           walk_begin(&desk->walk, &party, lesson->part < 0 ? &desk->tape : NULL, error) &&
           ledger_begin(&desk->ledger, &desk->walk, error);
}

bool lesson_finish(Lesson *lesson, Error *error) {
    Desk *desk = lesson->desk;
    lesson->episodes = desk->walk.count;
    lesson->score = ledger_mean(&desk->ledger, 0, desk->walk.count);
    if (lesson->part >= 0) {
        return true;
    }
    int map_count = desk->walk.party.map_count;
    float *entropy = tape_take(&desk->tape, map_count, sizeof *entropy);
    for (int m = 0; entropy && m < map_count; m++) {
        entropy[m] = lesson->entropy;
    }
    Reinforcement options = {.baseline = lesson->settings->baseline,
                             .average =
                                 isnan(lesson->average) ? (float)lesson->score : lesson->average,
                             .horizon = (float)lesson->settings->horizon,
                             .entropy = entropy};
    return reinforce(&desk->walk, &desk->ledger, &options, error);
}
