#include "solvers/learning/walk.h"

#include <stdlib.h>

static Tape *current_tape(Walk *walk) {
    return walk->recorder ? walk->recorder : &walk->passing[walk->legs % 2];
}

bool walk_begin(Walk *walk, const Party *party, Tape *recorder, Error *error) {
    walk->party = *party;
    walk->count = walk->moving = party->map_count * party->per_map;
    walk->legs = 0;
    walk->stride = NULL;
    walk->recorder = recorder;
    free(walk->places);
    free(walk->times);
    walk->places = allocate(walk->count, sizeof *walk->places, error);
    walk->times = allocate(walk->count, sizeof *walk->times, error);
    tape_clear(&walk->passing[0]);
    Tape *tape = current_tape(walk);
    walk->frontier =
        frontier_first(tape, party->maps, party->map_count, party->network->kind->remembers);
    walk->situations = tape_take(tape, walk->count, sizeof *walk->situations);
    for (int e = 0; walk->situations && e < walk->count; e++) {
        walk->situations[e] = e / party->per_map;
    }
    return walk->places && walk->times && tape_check(tape, error);
}

int best_move(const Moves *moves, const Tensor *log_probabilities, int situation) {
    const int *starts = moves->pairs.of_query.starts;
    int best = starts[situation];
    for (int move = best + 1; move < starts[situation + 1]; move++) {
        best = log_probabilities->values[move] > log_probabilities->values[best] ? move : best;
    }
    return best;
}

static int sample_move(const Stride *stride, int situation, Pcg32 *rng) {
    const int *starts = stride->moves.pairs.of_query.starts;
    float left = (float)pcg32_next(rng) / (float)UINT32_MAX;
    for (int move = starts[situation]; move < starts[situation + 1]; move++) {
        left -= stride->probabilities->values[move];
        if (left < 0) {
            return move;
        }
    }
    return best_move(&stride->moves, stride->log_probabilities, situation); // lost to rounding
}

bool walk_choose(Walk *walk, Pcg32 *rng, Error *error) {
    Tape *tape = current_tape(walk);
    Stride stride = {.moves = frontier_moves(tape, &walk->frontier),
                     .situations = walk->situations,
                     .before = walk->recorder ? walk->stride : NULL};
    stride.log_probabilities =
        network_policy(walk->party.network, walk->party.memory, tape, &stride.moves);
    stride.probabilities = rng ? nn_exp(tape, stride.log_probabilities) : NULL;
    stride.chosen = tape_take(tape, walk->count, sizeof *stride.chosen);
    walk->stride = tape_save(tape, &stride, sizeof stride);
    if (!tape_check(tape, error)) {
        return false;
    }
    for (int e = 0; e < walk->count; e++) {
        int situation = walk->situations[e];
        walk->places[e] = -1;
        if (situation >= 0) {
            stride.chosen[e] = rng ? sample_move(&stride, situation, rng)
                                   : best_move(&stride.moves, stride.log_probabilities, situation);
            walk->places[e] = move_place(&stride.moves, situation, stride.chosen[e]);
        }
    }
    return true;
}

bool walk_advance(Walk *walk, Error *error) {
    walk->legs++;
    Tape *tape = current_tape(walk);
    if (!walk->recorder) {
        tape_clear(tape);
    }
    Frontier next = frontier_after(tape, &walk->frontier, walk->moving);
    int *situations = tape_take(tape, walk->count, sizeof *situations);
    if (!tape_check(tape, error)) {
        return false;
    }
    walk->moving = 0;
    for (int e = 0; e < walk->count; e++) {
        situations[e] = -1;
        if (walk->places[e] > 0) {
            situations[e] = frontier_reach(&next, &walk->frontier, walk->situations[e],
                                           walk->places[e], walk->times[e]);
            walk->moving++;
        }
    }
    walk->frontier = next;
    walk->situations = situations;
    return true;
}

void walk_free(Walk *walk) {
    free(walk->places);
    free(walk->times);
    tape_free(&walk->passing[0]);
    tape_free(&walk->passing[1]);
    *walk = (Walk){0};
}
