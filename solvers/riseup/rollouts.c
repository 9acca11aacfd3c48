// A rollout keeps an exact clock, but asks the policy at the whole unit of time below. The same few
// thousand questions then come up again and again, in all of an instance's episodes, so the answers
// are kept, and nearly every leg is one look-up instead of a pass through the network.
#include "solvers/riseup/rollouts.h"

#include "base/arena.h"
#include "sim/opswtw/instance.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_DECISIONS = 5,
    MEMO_CAPACITY = 1 << 18, // situations, beyond those of one leg
    SHORTCUT_BITS = 17,
    BATCH = 256, // situations in one pass of the network
};

// Where the policy's move from a situation leads, when it ends at a given time.
typedef struct {
    int from; // plus one, so that zero is nothing
    int time;
    int to;
} Shortcut;

typedef struct {
    int situation; // the last one
    int place;     // where it goes from there
    float time;
    int rollout; // among the candidate's: the row of its noise
    int candidate;
} Runner;

struct Rollouts {
    Arena arena;
    Pilot *pilot;
    RolloutOptions options;
    int most_runners;
    float *paces; // by place and rollout: the share of its longest time that the leg there takes
    Runner *runners;
    int *candidates; // moves
    double *totals;  // by candidate

    Tape homes[2]; // of the memo, and of the one that it replaced
    int home;
    Frontier memo;
    int *answers; // the policy's place, for each situation of the memo
    Shortcut *shortcuts;
    Tape scratch;
};

static int most_candidates(const RolloutOptions *options) {
    return options->candidates > options->first_candidates ? options->candidates
                                                           : options->first_candidates;
}

// Each place's paces cover their range evenly, and all candidates meet the same ones.
static void draw_paces(Rollouts *rollouts, int *order, Pcg32 *rng) {
    int count = rollouts->options.count;
    for (int r = 0; r < count; r++) {
        order[r] = r;
    }
    for (int place = 0; place < rollouts->pilot->map.size; place++) {
        pcg32_shuffle(rng, order, count);
        for (int r = 0; r < count; r++) {
            int noise = 1 + (int)((order[r] + pcg32_uniform(rng)) * TICKS_PER_UNIT / count);
            rollouts->paces[(size_t)place * count + r] = (float)noise / TICKS_PER_UNIT;
        }
    }
}

Rollouts *rollouts_create(Pilot *pilot, const RolloutOptions *options, Pcg32 *rng, Error *error) {
    Rollouts *rollouts = allocate(1, sizeof *rollouts, error);
    if (!rollouts) {
        return NULL;
    }
    int candidates = most_candidates(options);
    int runners = candidates * options->count;
    Arena *arena = &rollouts->arena;
    *rollouts = (Rollouts){.pilot = pilot, .options = *options, .most_runners = runners};
    size_t paces = (size_t)pilot->map.size * options->count;
    rollouts->paces = arena_allocate(arena, paces, sizeof(float), error);
    rollouts->runners = arena_allocate(arena, runners, sizeof(Runner), error);
    rollouts->candidates = arena_allocate(arena, candidates, sizeof(int), error);
    rollouts->totals = arena_allocate(arena, candidates, sizeof(double), error);
    rollouts->answers = arena_allocate(arena, MEMO_CAPACITY + runners, sizeof(int), error);
    rollouts->shortcuts = arena_allocate(arena, 1 << SHORTCUT_BITS, sizeof(Shortcut), error);
    int *order = arena_allocate(arena, options->count, sizeof(int), error);
    if (!(rollouts->paces && rollouts->runners && rollouts->candidates && rollouts->totals &&
          rollouts->answers && rollouts->shortcuts && order)) {
        rollouts_destroy(rollouts);
        return NULL;
    }
    draw_paces(rollouts, order, rng);
    return rollouts;
}

void rollouts_destroy(Rollouts *rollouts) {
    if (rollouts) {
        tape_free(&rollouts->homes[0]);
        tape_free(&rollouts->homes[1]);
        tape_free(&rollouts->scratch);
        arena_free(&rollouts->arena);
        free(rollouts);
    }
}

static bool renew_memo(Rollouts *rollouts, Error *error) {
    rollouts->home = !rollouts->home;
    Tape *home = &rollouts->homes[rollouts->home];
    tape_clear(home);
    rollouts->memo = frontier_after(home, &rollouts->pilot->walk.frontier,
                                    MEMO_CAPACITY + rollouts->most_runners);
    memset(rollouts->shortcuts, 0, sizeof(Shortcut) << SHORTCUT_BITS);
    return tape_check(home, error);
}

// Asks the policy about the memo's situations from `first` on.
static bool answer(Rollouts *rollouts, int first, Error *error) {
    const Party *party = &rollouts->pilot->party;
    for (; first < rollouts->memo.count; first += BATCH) {
        int left = rollouts->memo.count - first;
        Frontier part = frontier_part(&rollouts->memo, first, left < BATCH ? left : BATCH);
        tape_clear(&rollouts->scratch);
        Moves moves = frontier_moves(&rollouts->scratch, &part);
        Tensor *policy = network_policy(party->network, party->memory, &rollouts->scratch, &moves);
        if (!tape_check(&rollouts->scratch, error)) {
            return false;
        }
        for (int s = 0; s < part.count; s++) {
            rollouts->answers[first + s] = move_place(&moves, s, best_move(&moves, policy, s));
        }
    }
    return true;
}

static int reach(Rollouts *rollouts, const Frontier *from, const Runner *runner) {
    int time = (int)runner->time;
    uint32_t hash = ((uint32_t)runner->situation * 0x9e3779b1U >> (32 - SHORTCUT_BITS)) + time;
    Shortcut *shortcut = &rollouts->shortcuts[hash & ((1 << SHORTCUT_BITS) - 1)];
    bool in_memo = from->situations == rollouts->memo.situations;
    if (in_memo && shortcut->from == runner->situation + 1 && shortcut->time == time) {
        return shortcut->to;
    }
    int to = frontier_reach(&rollouts->memo, from, runner->situation, runner->place, (float)time);
    if (in_memo) {
        *shortcut = (Shortcut){runner->situation + 1, time, to};
    }
    return to;
}

// Moves every runner, whose situations are those of `from`, by one leg. Returns how many go on.
static int run_leg(Rollouts *rollouts, const Frontier *from, int count) {
    const Map *map = &rollouts->pilot->map;
    int left = 0;
    for (int i = 0; i < count; i++) {
        Runner runner = rollouts->runners[i];
        int at = from->situations[runner.situation].at;
        rollouts->totals[runner.candidate] += map_expected_gain(map, at, runner.time, runner.place);
        if (runner.place != 0) {
            size_t pace = (size_t)runner.place * rollouts->options.count + runner.rollout;
            float arrival = runner.time + rollouts->paces[pace] * map_travel(map, at, runner.place);
            runner.time = place_departure(&map->places[runner.place], arrival);
            runner.situation = reach(rollouts, from, &runner);
            rollouts->runners[left++] = runner;
        }
    }
    return left;
}

static bool run_to_the_end(Rollouts *rollouts, int count, Error *error) {
    Frontier from = rollouts->pilot->walk.frontier;
    while (count > 0) {
        bool usable = rollouts->memo.situations && rollouts->memo.count < MEMO_CAPACITY;
        if (!usable && !renew_memo(rollouts, error)) {
            return false;
        }
        int known = rollouts->memo.count;
        count = run_leg(rollouts, &from, count);
        if (!answer(rollouts, known, error)) {
            return false;
        }
        for (int i = 0; i < count; i++) {
            rollouts->runners[i].place = rollouts->answers[rollouts->runners[i].situation];
        }
        from = rollouts->memo;
    }
    return true;
}

// Lists the situation's most probable moves, best first, and returns their number.
static int shortlist(Rollouts *rollouts, int situation) {
    const Walk *walk = &rollouts->pilot->walk;
    const int *starts = walk->stride->moves.pairs.of_query.starts;
    const float *weights = walk->stride->log_probabilities->values;
    int *list = rollouts->candidates;
    int most = walk->legs < FIRST_DECISIONS ? rollouts->options.first_candidates
                                            : rollouts->options.candidates;
    int count = 0;
    for (int move = starts[situation]; move < starts[situation + 1]; move++) {
        int i = count < most ? count++ : most;
        for (; i > 0 && weights[list[i - 1]] < weights[move]; i--) {
            if (i < most) {
                list[i] = list[i - 1];
            }
        }
        if (i < most) {
            list[i] = move;
        }
    }
    return count;
}

static bool choose_place(Rollouts *rollouts, int situation, int *place, Error *error) {
    const Walk *walk = &rollouts->pilot->walk;
    const Moves *moves = &walk->stride->moves;
    int candidates = shortlist(rollouts, situation);
    int count = 0;
    for (int c = 0; candidates > 1 && c < candidates; c++) {
        rollouts->totals[c] = 0;
        for (int r = 0; r < rollouts->options.count; r++) {
            rollouts->runners[count++] =
                (Runner){situation, move_place(moves, situation, rollouts->candidates[c]),
                         walk->frontier.situations[situation].time, r, c};
        }
    }
    if (!run_to_the_end(rollouts, count, error)) {
        return false;
    }
    int best = 0;
    for (int c = 1; c < candidates; c++) {
        best = rollouts->totals[c] > rollouts->totals[best] ? c : best;
    }
    *place = move_place(moves, situation, rollouts->candidates[best]);
    return true;
}

bool rollouts_choose(Rollouts *rollouts, Error *error) {
    Walk *walk = &rollouts->pilot->walk;
    for (int s = 0; s < walk->frontier.count; s++) {
        int place;
        if (!choose_place(rollouts, s, &place, error)) {
            return false;
        }
        for (int e = 0; e < walk->count; e++) {
            walk->places[e] = walk->situations[e] == s ? place : walk->places[e];
        }
    }
    return true;
}
