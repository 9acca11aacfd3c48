// Maps, frontiers and the networks' passes over them.
#include "sim/opswtw/step.h"
#include "solvers/learning/reinforce.h"
#include "solvers/ratel/features.h"
#include "solvers/riseup/pomo.h"

#include <criterion/criterion.h>

static Opswtw *instance;
static Map map;
static Tape tape;
static Error error;

static void set_up(void) {
    instance = opswtw_generate(120, 7, &error);
    cr_assert(instance && map_of_opswtw(&map, &instance->base, false, &error));
}

static void tear_down(void) {
    tape_free(&tape);
    map_free(&map);
    instance_release(&instance->base);
}

TestSuite(learning, .init = set_up, .fini = tear_down);

Test(learning, a_map_keeps_exactly_the_nodes_that_the_best_luck_can_serve) {
    int served = 1;
    for (int node = 1; node < instance->base.n_nodes; node++) {
        Episode episode;
        opswtw_start(&instance->base, &episode);
        opswtw_step(&instance->base, &episode, node, 1, RNG_PCG);
        opswtw_step(&instance->base, &episode, 0, 1, RNG_PCG);
        served += episode.feasible;
    }
    cr_assert_eq(map.size, served);
    cr_assert(map.size < instance->base.n_nodes / 2);
}

Test(learning, a_legs_expected_gain_is_the_simulators_mean) {
    Pcg32 rng = pcg32_seeded(1, 0);
    for (int trial = 0; trial < 2000; trial++) {
        int from = pcg32_below(&rng, map.size);
        int to = pcg32_below(&rng, map.size);
        Ticks clock = pcg32_below(&rng, (int)ticks_of(instance->time_limit + 20));
        double total = 0;
        for (int noise = 1; noise <= 100; noise++) {
            Episode episode = {.ticks = clock, .at = map.places[from].node};
            Step step = opswtw_step(&instance->base, &episode, map.places[to].node, noise, RNG_PCG);
            total += step.reward + step.penalty;
        }
        float gain = map_expected_gain(&map, from, (float)clock / TICKS_PER_UNIT, to);
        cr_assert(fabs(gain - total / 100) < 1e-3, "%g, not %g", gain, total / 100);
    }
}

Test(learning, tours_share_a_situation_unless_the_network_remembers_their_pasts) {
    for (int remembers = 0; remembers < 2; remembers++) {
        Frontier first = frontier_first(&tape, &map, 1, remembers);
        Frontier second = frontier_after(&tape, &first, 3);
        cr_assert_eq(frontier_reach(&second, &first, 0, 1, 1), 0);
        cr_assert_eq(frontier_reach(&second, &first, 0, 1, 2), 1);
        cr_assert_eq(frontier_reach(&second, &first, 0, 1, 1), 0);
        Frontier third = frontier_after(&tape, &second, 2);
        cr_assert_eq(frontier_reach(&third, &second, 0, 2, map.limit), 0);
        cr_assert_eq(frontier_reach(&third, &second, 1, 2, map.limit), remembers);
        cr_assert_eq(frontier_moves(&tape, &third).count, third.count, "only the depot is open");
    }
}

Test(learning, a_move_attends_to_the_places_that_could_follow_it) {
    Frontier frontier = frontier_first(&tape, &map, 1, true);
    Moves moves = frontier_moves(&tape, &frontier);
    Groups groups = look_ahead_groups(&tape, &moves);
    cr_assert(moves.count > MASK_WORD_BITS);
    for (int i = 0; i < moves.count; i++) {
        int via = map.places[move_place(&moves, 0, i)].node;
        int leaves = (int)fmax(opswtw_distance(instance, 0, via), instance->nodes[via].opens);
        for (int j = 0; j < moves.count; j++) {
            int node = map.places[move_place(&moves, 0, j)].node;
            int arrives = leaves + opswtw_distance(instance, via, node);
            bool follows = arrives <= instance->nodes[node].closes &&
                           arrives + opswtw_distance(instance, node, 0) <= instance->time_limit;
            cr_assert_eq(mask_has(groups.mask + i * groups.mask_words, j), follows || i == j);
        }
    }
}

// Episode e takes its first open customer after skipping e. Returns the sum of the logarithms of
// the probabilities of the moves that episode `watched` takes.
static double walk_in_order(const Network *network, Tape *recorder, int episodes, int watched) {
    Party party = {network, network->kind->encode(network, recorder ? recorder : &tape, &map, 1),
                   &map, 1, episodes};
    Walk walk = {0};
    double total = 0;
    cr_assert(walk_begin(&walk, &party, recorder, &error));
    while (walk.situations[watched] >= 0) {
        cr_assert(walk_choose(&walk, NULL, &error));
        const Moves *moves = &walk.stride->moves;
        for (int e = 0; e < episodes; e++) {
            int s = walk.situations[e];
            if (s >= 0) {
                const int *starts = moves->pairs.of_query.starts + s;
                int move = (starts[0] + 1 + e < starts[1] ? starts[0] + 1 + e : starts[0]);
                walk.places[e] = move_place(moves, s, move);
                walk.times[e] =
                    place_departure(&map.places[walk.places[e]], walk_situation(&walk, e)->time);
                total += e == watched ? walk.stride->log_probabilities->values[move] : 0;
            }
        }
        cr_assert(walk_advance(&walk, &error));
    }
    walk_free(&walk);
    return total;
}

Test(learning, a_tours_probability_depends_on_neither_its_company_nor_the_tape) {
    const NetworkKind *kinds[] = {&ratel_kind, &pomo_kind};
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        Network *network = network_create(kinds[k], &(Shape){16, 2, 2, 16, 1, 1, 1}, 1, &error);
        Tape recorder;
        cr_assert(network && tape_open(&recorder, &network->model, 0, &error));
        recorder.training = false;
        double among_few = walk_in_order(network, NULL, 8, 7);
        cr_assert(among_few < -3);
        cr_assert(fabs(walk_in_order(network, NULL, 20, 7) - among_few) < 1e-4);
        cr_assert(fabs(walk_in_order(network, &recorder, 20, 7) - among_few) < 1e-4);
        tape_free(&recorder);
        network_destroy(network);
    }
}

Test(learning, recursion_and_the_look_ahead_mask_can_each_be_switched_off) {
    double totals[3];
    for (int i = 0; i < 3; i++) {
        Shape shape = {16, 2, 2, 16, .recursion = i != 1, .look_ahead = i != 2};
        Network *network = network_create(&ratel_kind, &shape, 1, &error);
        cr_assert(network);
        totals[i] = walk_in_order(network, NULL, 1, 0);
        network_destroy(network);
    }
    cr_assert(fabs(totals[1] - totals[0]) > 1e-3 && fabs(totals[2] - totals[0]) > 1e-3);
}
