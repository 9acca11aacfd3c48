#include "solvers/learning/reinforce.h"

#include <math.h>
#include <stdlib.h>

const char *const baseline_names[] = {"shared", "by-place", "moving", NULL};

bool ledger_begin(Ledger *ledger, const Walk *walk, Error *error) {
    ledger_free(ledger);
    ledger->episodes = walk->count;
    for (int m = 0; m < walk->party.map_count; m++) {
        int size = walk->party.maps[m].size;
        ledger->places = size > ledger->places ? size : ledger->places;
    }
    ledger->gains = allocate((size_t)walk->count * ledger->places, sizeof(float), error);
    return ledger->gains != NULL;
}

double ledger_mean(const Ledger *ledger, int first, int count) {
    double total = 0;
    for (const float *gain = ledger_row(ledger, first); gain < ledger_row(ledger, first + count);
         gain++) {
        total += *gain;
    }
    return total / count;
}

void ledger_free(Ledger *ledger) {
    free(ledger->gains);
    *ledger = (Ledger){0};
}

typedef struct {
    const Walk *walk;
    const Reinforcement *options;
    Ledger surplus; // each gain, less its baseline
    float *totals;  // of each episode's surplus
} Credit;

static void compare(Credit *credit, const Ledger *ledger, int first, int count) {
    bool moving = credit->options->baseline == BASELINE_MOVING;
    for (int e = first; e < first + count; e++) {
        credit->totals[e] = moving ? -credit->options->average : 0;
    }
    for (int place = 0; place < ledger->places; place++) {
        float mean = 0;
        for (int e = first; !moving && e < first + count; e++) {
            mean += ledger_row(ledger, e)[place] / (float)count;
        }
        for (int e = first; e < first + count; e++) {
            float surplus = ledger_row(ledger, e)[place] - mean;
            ledger_row(&credit->surplus, e)[place] = surplus;
            credit->totals[e] += surplus;
        }
    }
}

static float advantage(const Credit *credit, const Moves *moves, int situation, int episode) {
    // The places of a blind map are in no order of time.
    if (credit->options->baseline != BASELINE_BY_PLACE || moves->frontier.maps->blind) {
        return credit->totals[episode];
    }
    const Situation *here = &moves->frontier.situations[situation];
    const Map *map = &moves->frontier.maps[here->map];
    const float *surplus = ledger_row(&credit->surplus, episode);
    const int *starts = moves->pairs.of_query.starts;
    float until = INFINITY;
    float total = 0;
    for (int move = starts[situation] + 1; move < starts[situation + 1]; move++) {
        int place = move_place(moves, situation, move);
        float opens = map->places[place].opens;
        if (move == starts[situation] + 1) {
            until = (opens > here->time ? opens : here->time) + credit->options->horizon;
        } else if (opens > until) {
            break;
        }
        total += surplus[place];
    }
    // The depot's gain is the penalty for overtime, which a long way home brings nearer.
    return total + (until + credit->options->horizon >= map->limit ? surplus[0] : 0);
}

// The sum over moves of -advantage log p + entropy_weight p log p.
static Tensor *stride_loss(const Credit *credit, const Stride *stride) {
    const Walk *walk = credit->walk;
    Tape *tape = walk->recorder;
    const int *starts = stride->moves.pairs.of_query.starts;
    Tensor *pushes = nn_input(tape, stride->moves.count, 1, NULL);
    Tensor *spreads = nn_input(tape, stride->moves.count, 1, NULL);
    float share = 1 / (float)walk->count;
    for (int e = 0; !tape->failed && e < walk->count; e++) {
        int situation = stride->situations[e];
        if (situation < 0) {
            continue;
        }
        pushes->values[stride->chosen[e]] -=
            share * advantage(credit, &stride->moves, situation, e);
        float entropy = share * credit->options->entropy[e / walk->party.per_map];
        for (int move = starts[situation]; entropy != 0 && move < starts[situation + 1]; move++) {
            spreads->values[move] += entropy;
        }
    }
    Tensor *factors = nn_add(tape, pushes, nn_multiply(tape, spreads, stride->probabilities));
    return nn_sum(tape, nn_multiply(tape, factors, stride->log_probabilities));
}

bool reinforce(const Walk *walk, const Ledger *ledger, const Reinforcement *options, Error *error) {
    Tape *tape = walk->recorder;
    Credit credit = {.walk = walk, .options = options, .surplus = *ledger};
    credit.surplus.gains = tape_take(tape, (size_t)walk->count * ledger->places, sizeof(float));
    credit.totals = tape_take(tape, walk->count, sizeof(float));
    if (!tape_check(tape, error)) {
        return false;
    }
    for (int first = 0; first < walk->count; first += walk->party.per_map) {
        compare(&credit, ledger, first, walk->party.per_map);
    }
    Tensor *loss = nn_input(tape, 1, 1, NULL);
    for (const Stride *stride = walk->stride; stride; stride = stride->before) {
        loss = nn_add(tape, loss, stride_loss(&credit, stride));
    }
    return tape_backward(tape, loss, error);
}
