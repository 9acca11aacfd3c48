#include "../verdict.h"
#include "solvers/rlhea/crossover.h"
#include "solvers/rlhea/descent.h"
#include "solvers/rlhea/llrp_side.h"
#include "solvers/rlhea/population.h"

extern const Solver rlhea_solver;

enum {
    NODES = 48,
};

static Arena arena;
static Error error;
static Instance *instance;
static RlheaSettings *settings;
static Job job;
static LlrpSide side;

static void set_up(void) {
    instance = llrp_generate(NODES, 1, &error);
    settings = settings_create(&rlhea_solver.parameters, NULL, &error);
    job = job_create(instance, settings, 1);
    expect_ok(llrp_side_init(&side, llrp_of(instance), settings, &job.rng, &arena, &error), &error);
    side.base.construct(&side.base, false);
}

static void tear_down(void) {
    arena_free(&arena);
    free(settings);
    instance_release(instance);
}

TestSuite(rlhea, .init = set_up, .fini = tear_down);

static Evaluation check(const int *links) {
    Solution solution = {0};
    expect_ok(llrp_side_solution(&side, links, &solution, &error), &error);
    return verdict_on(instance, &solution);
}

// The checker's latency, and the penalty for loads that are summed afresh.
static double full_cost(double penalty) {
    int links[NODES];
    side.base.save(&side.base, links);
    double cost = check(links).score;
    for (const Trip *trip = side.fleet.trips; trip < side.fleet.trips + side.fleet.trip_count;
         trip++) {
        int load = 0;
        for (int i = 1; i <= trip->length; i++) {
            load += llrp_of(instance)->nodes[trip->calls[i].node].demand;
        }
        cost += penalty * fmax(0, load - llrp_of(instance)->capacity);
    }
    return cost;
}

static Whereabouts anywhere(void) {
    return side.fleet.where[pcg32_below(&job.rng, side.base.customers)];
}

static Stretch any_stretch(void) {
    int trip = pcg32_below(&job.rng, side.fleet.trip_count);
    int length = side.fleet.trips[trip].length;
    int first = 1 + pcg32_below(&job.rng, length + 1);
    return (Stretch){trip, first, pcg32_below(&job.rng, length + 2 - first)};
}

Test(rlhea, a_move_changes_the_full_cost_by_its_value) {
    Mover mover = {&side.fleet, 3, INFINITY};
    int made = 0;
    for (int step = 0; step < 3000; step++) {
        double before = full_cost(mover.penalty);
        double change = step % 3 == 0   ? move_exchange(&mover, any_stretch(), any_stretch())
                        : step % 3 == 1 ? move_reverse(&mover, any_stretch())
                                        : move_swap_star(&mover, anywhere(), anywhere());
        made += isfinite(change);
        cr_assert_float_eq(full_cost(mover.penalty), before + (isfinite(change) ? change : 0),
                           1e-6);
    }
    cr_assert_gt(made, 1500);
}

static Stretch stretch_of(const Cut *cut, int trip) {
    return (Stretch){trip, side.fleet.trips[trip].length + 1 - cut->rest - cut->count, cut->count};
}

Test(rlhea, cuts_value_an_exchange_as_it_turns_out) {
    Fleet *fleet = &side.fleet;
    for (int step = 0; step < 2000; step++) {
        int u = pcg32_below(&job.rng, fleet->customers);
        int v = pcg32_below(&job.rng, fleet->customers);
        Cut a = fleet->cuts[pcg32_below(&job.rng, CUT_SHAPES)][u];
        Cut b = fleet->cuts[pcg32_below(&job.rng, CUT_SHAPES)][v];
        int trips[] = {fleet->where[u].trip, fleet->where[v].trip};
        double change = cut_replacement(fleet, &a, &b) + cut_replacement(fleet, &b, &a);
        if (trips[0] != trips[1] && isfinite(change)) {
            double before = full_cost(0);
            move_exchange(&(Mover){fleet, 0, INFINITY}, stretch_of(&a, trips[0]),
                          stretch_of(&b, trips[1]));
            cr_assert_float_eq(full_cost(0), before + change, 1e-6);
            cr_assert_eq(cut_excess(&a, &b),
                         fleet->trips[trips[0]].excess + fleet->trips[trips[1]].excess);
        }
        if (step % 20 == 0) {
            side.base.construct(&side.base, false);
        }
    }
}

Test(rlhea, a_descent_ends_where_no_skipped_pair_has_a_move) {
    settings->oscillation = false;
    RlheaDescent descent = {.job = &job, .side = &side.base, .record = INFINITY};
    for (int round = 0; round < 10; round++) {
        int links[NODES];
        side.base.construct(&side.base, round % 2);
        Standing standing = rlhea_descend(&descent, links);
        cr_assert(check(links).admissible);
        cr_assert_float_eq(check(links).score, standing.cost, 1e-6);
        neighbourhoods_reopen(&side.neighbourhoods);
        for (int kind = 0; kind < NEIGHBOURHOODS; kind++) {
            cr_assert_geq(side.base.explore(&side.base, kind), -side.base.epsilon);
        }
    }
    cr_assert_neq(descent.q[0][RELOCATE], 0);
}

Test(rlhea, a_child_visits_everyone_and_is_made_of_its_parents_edges) {
    EdgeAssembly eax;
    expect_ok(edge_assembly_init(&eax, &side.base, &job.rng, &arena, &error), &error);
    int counts[3] = {0}; // of edges: from A, from B alone, and new
    for (int round = 0; round < 300; round++) {
        int parents[2][NODES];
        int child[NODES];
        for (int i = 0; i < 2; i++) {
            side.base.construct(&side.base, true);
            for (int k = 0; k < round % 5; k++) { // which may empty a route
                move_exchange(&(Mover){&side.fleet, 0, INFINITY}, any_stretch(), any_stretch());
            }
            side.base.save(&side.base, parents[i]);
        }
        memcpy(child, parents[0], sizeof child);
        edge_assembly_cross(&eax, child, parents[1]);
        for (int c = 0; c < side.base.customers; c++) {
            counts[child[c] == parents[0][c] ? 0 : child[c] == parents[1][c] ? 1 : 2]++;
        }
        Solution routes = {0};
        expect_ok(llrp_side_solution(&side, child, &routes, &error), &error);
        int count = solution_route_count(&routes);
        cr_assert_leq(count, side.base.most_routes);
        cr_assert_eq(routes.nodes.size / sizeof(int), (size_t)(side.base.customers + count));
        solution_free(&routes);
    }
    cr_assert(counts[0] > 5 * counts[2] && counts[1] > 5 * counts[2]);
}

Test(rlhea, the_population_refuses_clones_and_prefers_variety_to_a_small_gain) {
    settings->population = 3;
    RlheaPopulation population;
    expect_ok(rlhea_population_init(&population, settings, 4, &arena, &error), &error);
    const Individual offers[] = {
        {(int[]){4, 0, 1, 2}, {10, 0}}, {(int[]){4, 0, 1, 2}, {10, 0}},
        {(int[]){4, 0, 1, 4}, {17, 0}}, {(int[]){1, 2, 3, 5}, {20, 0}},
        {(int[]){5, 3, 0, 6}, {18, 0}}, {(int[]){6, 6, 6, 1}, {1, 2}},
    };
    for (size_t i = 0; i < COUNT_OF(offers); i++) {
        rlhea_population_offer(&population, &offers[i]);
        rlhea_remember(&population, &offers[i]);
    }
    const Individual *members = population.members;
    cr_assert(population.size == 3 && members[0].standing.cost == 10 &&
              members[1].standing.cost == 20 && members[2].standing.cost == 18);
    for (int i = 0; i < 20; i++) {
        double cost = rlhea_recall(&population, &job.rng)->standing.cost;
        cr_assert(cost == 10 || cost == 17);
    }
    rlhea_population_halve(&population, &job.rng);
    cr_assert(population.size == 2 && members[0].standing.cost == 10);
}

Test(rlhea, a_seed_repeats_and_every_variant_is_feasible) {
    const char *restarting = "generations=100 restart_after=20 memory=10";
    double score = score_of_search(&rlhea_solver, instance, restarting);
    cr_assert_eq(score_of_search(&rlhea_solver, instance, restarting), score);
    cr_assert_gt(score_of_search(&rlhea_solver, instance,
                                 "generations=1 population=2 parents=2 neighbours=1 "
                                 "learning=false oscillation=false screening=false"),
                 score);
    for (int n = 2; n < 8; n++) {
        Instance *tiny = llrp_generate(n, 0, &error);
        cr_assert_gt(score_of_search(&rlhea_solver, tiny, "generations=30 mutation=1"), 0);
        instance_release(tiny);
    }
}

Test(rlhea, says_why_when_the_demand_does_not_fit) {
    Llrp *llrp = (Llrp *)instance;
    Solution best = {0};
    for (int c = 0; c < llrp->n_customers; c++) {
        llrp->nodes[c].demand = c <= llrp->vehicles ? 80 : 0;
    }
    expect_error(run_search(&rlhea_solver, instance, "generations=5", &best, &error), &error,
                 "over it by 10");
    llrp->vehicles = 1;
    expect_error(run_search(&rlhea_solver, instance, NULL, &best, &error), &error, "together");
    llrp->nodes[2].demand = 151;
    expect_error(run_search(&rlhea_solver, instance, NULL, &best, &error), &error, "node 3");
}
