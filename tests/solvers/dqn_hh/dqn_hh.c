#include "../verdict.h"
#include "solvers/dqn_hh/ctop_side.h"
#include "solvers/dqn_hh/novelty.h"
#include "solvers/dqn_hh/training.h"

#define BRIEFLY "solutions=2 episodes=2 duration=20 iterations=1500 "

extern const Solver dqn_hh_solver;

static Arena arena;
static Error error;
static Instance *instance;
static DqnSettings *settings;
static Job job;

static void set_up(void) {
    instance = ctop_generate(100, 1, &error);
    settings = settings_create(&dqn_hh_solver.parameters, NULL, &error);
    job = job_create(instance, settings, 1);
}

static void tear_down(void) {
    arena_free(&arena);
    free(settings);
    instance_release(instance);
}

TestSuite(dqn_hh, .init = set_up, .fini = tear_down);

// The team's profit less its charges, from its routes alone. They must be feasible.
static double full_value(const CtopSide *side, const Team *team, Prices prices) {
    const Ctop *ctop = ctop_of(instance);
    Solution solution = {0};
    expect_ok(ctop_side_solution(side, &team->base, &solution, &error), &error);
    double charges = 0;
    for (int r = 0; r < solution_route_count(&solution); r++) {
        Route route = solution_route(&solution, r);
        for (int i = 1; i < route.length; i++) {
            int node = route.nodes[i];
            double time = ctop_distance(ctop, route.nodes[i - 1], node) + ctop_service(ctop, node);
            charges += prices.time * time + prices.load * ctop->nodes[node].demand;
        }
    }
    Evaluation verdict = verdict_on(instance, &solution);
    cr_assert(verdict.admissible && verdict.score == team->base.profit, "%s", verdict.fault);
    return verdict.score - charges;
}

Test(dqn_hh, a_move_is_feasible_and_changes_the_full_value_by_its_own) {
    CtopSide side;
    expect_ok(ctop_side_init(&side, &job, &arena, &error), &error);
    Team *team = arena_allocate(&arena, 1, side.base.state_size, &error);
    side.base.construct(&side.base, &team->base);
    int made[LOW_LEVEL_MOVES] = {0};
    for (int step = 0; step < 4000; step++) {
        // A price below 0 brings on the moves that press against the limits.
        Prices prices = {pcg32_uniform(&job.rng) - 0.5, pcg32_uniform(&job.rng)};
        double before = full_value(&side, team, prices);
        LowLevelMove kind = step % 2 ? MOVE_INSERT : pcg32_below(&job.rng, LOW_LEVEL_MOVES);
        TeamMove move = team_best_move(&side.field, team, kind, prices);
        if (isfinite(move.value)) {
            team_apply(&side.field, team, move);
            cr_assert_float_eq(full_value(&side, team, prices), before + move.value, 1e-8);
            made[kind]++;
        }
        if (step % 500 == 0) {
            expect_ok(ctop_side_intensify(&side.base, &team->base, true, &error), &error);
        }
    }
    for (int kind = 0; kind < LOW_LEVEL_MOVES; kind++) {
        cr_assert_gt(made[kind], 50);
    }
}

Test(dqn_hh, the_program_makes_room_and_serves_a_customer_once) {
    Offer offers[] = {
        {.customer = 1, .route = 0, .deletion = true, .profit = -3, .time = -5, .load = -5},
        {.customer = 2, .route = 0, .profit = 9, .time = 6, .load = 1},
        {.customer = 2, .route = 1, .profit = 9, .time = 6, .load = 1},
        {.customer = 3, .route = 1, .profit = 5, .time = 6, .load = 1},
        {.customer = 4, .route = 1, .profit = 50, .time = 1, .load = 3},
    };
    Exchange exchange = {offers, COUNT_OF(offers), (Slack[]){{1, 0}, {6, 2}}, 2};
    expect_ok(exchange_solve(&job, exchange, &error), &error);
    cr_assert(offers[0].chosen && offers[1].chosen && !offers[2].chosen && offers[3].chosen &&
              !offers[4].chosen);
    settings->deletions = 0;
    expect_ok(exchange_solve(&job, exchange, &error), &error);
    cr_assert(!offers[0].chosen && !offers[1].chosen && offers[2].chosen && !offers[3].chosen);
}

Test(dqn_hh, novelty_is_the_distance_to_the_nearest_state_with_the_same_hash) {
    Novelty novelty;
    expect_ok(novelty_init(&novelty, 2, 50, 4, &job.rng, &arena, &error), &error);
    const float states[][2] = {{3, 4}, {30, 40}, {6, 8}, {-3, -4}};
    novelty_visit(&novelty, states[0]);
    novelty_visit(&novelty, states[1]);
    cr_assert_eq(novelty_distance(&novelty, states[1]), 0);
    cr_assert_eq(novelty_distance(&novelty, states[2]), 5);
    cr_assert(isinf(novelty_distance(&novelty, states[3])));
    novelty_clear(&novelty);
    cr_assert(isinf(novelty_distance(&novelty, states[1])));
}

// A toy in which a deletion costs 1 at once, and lets the next insertion earn 5.
static void toy_construct(DqnSide *side, DqnState *state) {
    (void)side;
    *state = (DqnState){0};
}

static bool toy_move(DqnSide *side, DqnState *state, LowLevelMove move) {
    (void)side;
    state->profit += move == MOVE_DELETE ? -1 : move == MOVE_INSERT && state->step ? 5 : 0;
    state->step = move == MOVE_DELETE;
    return true;
}

static void toy_describe(DqnSide *side, const DqnState *state, float *features) {
    (void)side;
    for (int i = 0; i < ROUTE_FEATURES; i++) {
        features[i] = i % 2 == state->step;
    }
}

Test(dqn_hh, the_network_learns_to_lose_now_for_a_gain_later) {
    DqnSide toy = {sizeof(DqnState), 1, 1, toy_construct, toy_move, toy_describe};
    settings->solutions = 4;
    settings->episodes = 10;
    settings->duration = 100;
    settings->dropout = 0;
    QNetwork network;
    expect_ok(q_network_init(&network, 1, 1, &error) && dqn_train(&job, &toy, &network, &error),
              &error);
    Tape tape = {0};
    for (int ready = 0; ready < 2; ready++) {
        float features[ROUTE_FEATURES];
        toy_describe(&toy, &(DqnState){.step = ready}, features);
        const float *q = q_values(&tape, &network, features, 1, 0)->values;
        for (int move = 0; move < LOW_LEVEL_MOVES; move++) {
            cr_assert_leq(q[move], q[ready ? MOVE_INSERT : MOVE_DELETE]);
        }
    }
    tape_free(&tape);
    model_free(&network.model);
}

Test(dqn_hh, a_seed_repeats_and_every_variant_gains_on_its_start) {
    double start = score_of_search(&dqn_hh_solver, instance, "iterations=1 learning=false");
    double score = score_of_search(&dqn_hh_solver, instance, BRIEFLY);
    cr_assert_gt(score, start);
    cr_assert_eq(score_of_search(&dqn_hh_solver, instance, BRIEFLY), score);
    cr_assert_gt(score_of_search(&dqn_hh_solver, instance, BRIEFLY "novelty=false mip_routes=0"),
                 start);
    cr_assert_gt(
        score_of_search(&dqn_hh_solver, instance,
                        BRIEFLY "pricing=0 tenure=0 detours=true exploration=0 "
                                "tolerance=1 mip_offers=0"),
        score_of_search(&dqn_hh_solver, instance, "iterations=1 learning=false pricing=0"));
}

Test(dqn_hh, serves_everyone_if_there_is_room_and_nobody_if_there_is_none) {
    for (int n = 2; n < 6; n++) {
        Ctop *tiny = (Ctop *)ctop_generate(n, 0, &error);
        double total = 0;
        for (int c = 1; c < n; c++) {
            total += tiny->nodes[c].profit;
        }
        tiny->vehicles = 50;
        cr_assert_eq(score_of_search(&dqn_hh_solver, &tiny->base, BRIEFLY), total);
        tiny->max_duration = 0;
        cr_assert_eq(score_of_search(&dqn_hh_solver, &tiny->base, BRIEFLY), 0);
        instance_release(&tiny->base);
    }
}
