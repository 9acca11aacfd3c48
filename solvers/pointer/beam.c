#include "solvers/pointer/beam.h"

#include <math.h>
#include <stdlib.h>

enum {
    TRIALS_PER_BEAM = 4, // with dominance: the most extensions that are examined, for each beam
};

typedef struct Beam Beam;

// A partial tour.
struct Beam {
    const Beam *before; // without its last place
    int parent;         // the index of that among the beams of its length
    int place;
    int trial; // its situation among those examined
    float time;
    float prize;
    float log_probability;
};

typedef struct {
    const Network *network;
    const Map *map;
    BeamOptions options;
    void *memory;
    Tape lasting;    // holds the network's memory, and all beams
    Tape passing[2]; // the last two legs
    Frontier frontier;
    const Beam *beams; // one for each situation of the frontier
    const Beam *best;
} Search;

static int most_probable_first(const void *left, const void *right) {
    const Beam *a = left;
    const Beam *b = right;
    if (a->log_probability != b->log_probability) {
        return a->log_probability > b->log_probability ? -1 : 1;
    }
    return a->parent != b->parent ? a->parent - b->parent : a->place - b->place;
}

// Keeps the most probable `count` of the extensions, in order.
static int keep_most_probable(Beam *extensions, int count, int most) {
    qsort(extensions, count, sizeof *extensions, most_probable_first);
    return count < most ? count : most;
}

// Lists up to `most` of the beams' moves to customers, most probable first. Going home needs no
// beam, because every partial tour is a tour. `extensions` has room for twice as many.
static int extend(const Search *search, const Moves *moves, const Tensor *policy, Beam *extensions,
                  int most) {
    const int *starts = moves->pairs.of_query.starts;
    float threshold = -INFINITY;
    int count = 0;
    for (int s = 0; s < search->frontier.count; s++) {
        const Beam *beam = &search->beams[s];
        for (int move = starts[s] + 1; move < starts[s + 1]; move++) {
            float log_probability = beam->log_probability + policy->values[move];
            if (log_probability <= threshold) {
                continue;
            }
            int index = move_place(moves, s, move);
            const Place *place = &search->map->places[index];
            float arrival = beam->time + map_travel(search->map, beam->place, index);
            extensions[count++] = (Beam){.before = beam,
                                         .parent = s,
                                         .place = index,
                                         .time = place_departure(place, arrival),
                                         .prize = beam->prize + place->prize,
                                         .log_probability = log_probability};
            if (count == 2 * most) {
                count = keep_most_probable(extensions, count, most);
                threshold = extensions[most - 1].log_probability;
            }
        }
    }
    return keep_most_probable(extensions, count, most);
}

static bool dominates(const Frontier *trials, const Beam *a, const Beam *b) {
    // The same prizes, added in another order, can differ in their last bits.
    if (a->place != b->place || a->time > b->time || a->prize < b->prize * (1 - 1e-6F)) {
        return false;
    }
    for (int w = 0; w < trials->words; w++) {
        if (frontier_open(trials, b->trial)[w] & ~frontier_open(trials, a->trial)[w]) {
            return false;
        }
    }
    return true;
}

static float log_of_sum(float a, float b) {
    return fmaxf(a, b) + log1pf(expf(-fabsf(a - b)));
}

// Adds a beam to the `count` that are kept, unless one dominates it, and returns the new count.
static int admit(const Frontier *trials, Beam *kept, int count, Beam beam) {
    for (int i = 0; i < count; i++) {
        if (dominates(trials, &kept[i], &beam)) {
            kept[i].log_probability = log_of_sum(kept[i].log_probability, beam.log_probability);
            return count;
        }
        if (dominates(trials, &beam, &kept[i])) {
            beam.log_probability = log_of_sum(kept[i].log_probability, beam.log_probability);
            kept[i--] = kept[--count];
        }
    }
    kept[count] = beam;
    return count + 1;
}

static bool advance(Search *search, Tape *tape, Tape *next_tape, Error *error) {
    int width = search->options.width;
    int most = search->options.dominance ? TRIALS_PER_BEAM * width : width;
    Moves moves = frontier_moves(tape, &search->frontier);
    Tensor *policy = network_policy(search->network, search->memory, tape, &moves);
    Beam *extensions = tape_take(tape, 2 * (size_t)most, sizeof *extensions);
    Frontier trials = frontier_after(tape, &search->frontier, most);
    Beam *kept = tape_take(&search->lasting, width, sizeof *kept);
    tape_clear(next_tape);
    Frontier next = frontier_after(next_tape, &search->frontier, width);
    if (!tape_check(tape, error) || !tape_check(next_tape, error) ||
        !tape_check(&search->lasting, error)) {
        return false;
    }
    int extension_count = extend(search, &moves, policy, extensions, most);
    int count = 0;
    for (Beam *beam = extensions; beam < extensions + extension_count && count < width; beam++) {
        if (search->options.dominance) {
            beam->trial =
                frontier_reach(&trials, &search->frontier, beam->parent, beam->place, beam->time);
            count = admit(&trials, kept, count, *beam);
        } else {
            kept[count++] = *beam;
        }
    }
    for (const Beam *beam = kept; beam < kept + count; beam++) {
        frontier_reach(&next, &search->frontier, beam->parent, beam->place, beam->time);
        search->best = beam->prize > search->best->prize ? beam : search->best;
    }
    search->frontier = next;
    search->beams = kept;
    return true;
}

static bool write_tour(const Search *search, Solution *tour, Error *error) {
    int nodes[MAP_MAX_PLACES + 1];
    int first = MAP_MAX_PLACES;
    nodes[first] = 0;
    for (const Beam *beam = search->best; beam; beam = beam->before) {
        nodes[--first] = search->map->places[beam->place].node;
    }
    solution_clear(tour);
    return solution_add_route(tour, (Route){nodes + first, MAP_MAX_PLACES + 1 - first}, error);
}

bool beam_search(const Job *job, const Network *network, const Map *map, const BeamOptions *options,
                 Solution *best, Error *error) {
    static const Beam at_home = {0};
    Search search = {network, map, *options, .beams = &at_home, .best = &at_home};
    search.memory = network->kind->encode(network, &search.lasting, map, 1);
    search.frontier = frontier_first(&search.lasting, map, 1, true);
    bool ok = tape_check(&search.lasting, error);
    for (int leg = 0; ok && search.frontier.count > 0; leg++) {
        search.options.width = job_should_stop(job) ? 1 : options->width;
        ok = advance(&search, &search.passing[leg % 2], &search.passing[(leg + 1) % 2], error);
    }
    ok = ok && write_tour(&search, best, error);
    tape_free(&search.lasting);
    tape_free(&search.passing[0]);
    tape_free(&search.passing[1]);
    return ok;
}
