// The four methods of Track 1, end to end.
#include "fixture.h"
#include "tests/support/command.h"

#include <criterion/criterion.h>

extern const Solver bo_solver, convexers_solver, margaridinhas_solver, zli_solver;

typedef struct {
    const Solver *solver;
    const char *quick;
} Method;

static const Method bo = {&bo_solver, "evaluations=16 candidates=100 ascents=1 samples=100"};
static const Method convexers = {&convexers_solver, "effort=200"};
static const Method margaridinhas = {
    &margaridinhas_solver,
    "warm_starts=2 iterations=8 population=200 parents=25 archived_parents=5 "
    "generations=10 restarts=2 finalists=20 final_samples=5000"};
static const Method zli = {
    &zli_solver, "runs=2 evaluations=300 late_evaluations=100 fidelity=100 late_fidelity=500 "
                 "trees=5 finalists=20 final_samples=5000"};
static const Method *const methods[] = {&bo, &convexers, &margaridinhas, &zli};

static Route solve(const Method *method, const Opswtw *instance, uint64_t seed, int threads) {
    Job job = fixture_job(method->solver, method->quick, instance, seed);
    job.threads = threads;
    return fixture_solve(method->solver, job);
}

TestSuite(track1, .init = fixture_start, .fini = fixture_stop);

Test(track1, each_winner_finds_the_optimum_of_a_small_instance) {
    const Opswtw *instance = fixture_generated(10, 3);
    double optimum = fixture_optimum(instance);
    cr_assert(optimum > 2);
    for (size_t i = 1; i < COUNT_OF(methods); i++) {
        double score = fixture_expectation(instance, solve(methods[i], instance, 1, 1));
        cr_assert_float_eq(score, optimum, 0.005, "%s: %g of %g", methods[i]->solver->name, score,
                           optimum);
    }
}

Test(track1, a_seed_gives_one_tour_on_any_number_of_threads) {
    const Opswtw *instance = fixture_generated(65, 2);
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        Route tour = solve(methods[i], instance, 7, 1);
        const char *name = methods[i]->solver->name;
        cr_assert(fixture_same_route(tour, solve(methods[i], instance, 7, 3)), "%s", name);
        cr_assert(!fixture_same_route(tour, solve(methods[i], instance, 8, 1)), "%s", name);
    }
}

Test(track1, instances_with_one_usable_customer_or_none_are_solved) {
    const OpswtwNode nodes[] = {{.closes = 100}, {.x = 10, .closes = 50, .prize = 0.5}};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const char *name = methods[i]->solver->name;
        Route tour = solve(methods[i], fixture_line(nodes, 2, 20), 1, 1);
        cr_assert(fixture_same_route(tour, ROUTE(1, 2, 1)), "%s", name);
        tour = solve(methods[i], fixture_line(nodes, 2, 0), 1, 1);
        cr_assert(fixture_same_route(tour, ROUTE(1, 1)), "%s", name);
    }
}

Test(track1, the_command_enters_a_tour_even_when_time_is_short) {
    const char *token = http_team(&fixture_server, "hurried");
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const Outcome *run =
            expect_exit(tourney(&fixture_server, token,
                                "solve %s -c ai4tsp-track1-test --time-limit 0.01 --json",
                                methods[i]->solver->name),
                        0);
        cr_assert_eq(reply_number(&run->printed, "covered"), 1);
    }
}

Test(track1, settings_that_cannot_work_are_refused_by_name) {
    const char *token = http_team(&fixture_server, "careless");
    const char *const cases[][2] = {
        {"margaridinhas -p population=10", "population (10)"},
        {"zli -p late_fidelity=10", "late_fidelity (10)"},
        {"convexers -p effort=0", "time limit"},
        {"convexers -p model=convexers.json", "convexers.json"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Outcome *run =
            tourney(&fixture_server, token, "solve %s -c ai4tsp-track1-test", cases[i][0]);
        cr_assert(run->status != 0 && strstr(run->err, cases[i][1]), "%s", run->err);
    }
}

Test(track1, convexers_solves_with_what_it_has_trained) {
    const char *token = http_team(&fixture_server, "trainer");
    expect_exit(tourney(&fixture_server, token,
                        "train convexers --output made -p least_nodes=30 -p most_nodes=40 "
                        "-p instances=8 -p effort=200 -p updates=20 -p tuning_instances=2 "
                        "-p population=4 -p generations=2"),
                0);
    const Outcome *run =
        expect_exit(tourney(&fixture_server, token,
                            "solve convexers -c ai4tsp-track1-test --json -p effort=50 "
                            "-p model=made/convexers.safetensors -p tuning=made/convexers.json"),
                    0);
    cr_assert(reply_number(&run->printed, "score") > 10);
}
