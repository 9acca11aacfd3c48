// What the tests of the Track 1 methods share. Whatever goes wrong here ends the test.
#pragma once

#include "sim/opswtw/instance.h"
#include "solvers/solver.h"
#include "tests/support/test_server.h"

// An instance with every node on the x axis, the depot first. It lives until the process ends.
const Opswtw *fixture_line(const OpswtwNode *nodes, int n_nodes, int time_limit);
const Opswtw *fixture_generated(int n_nodes, uint32_t seed);

double fixture_expectation(const Opswtw *instance, Route tour);

// The best expected score, by trying every tour that the windows allow.
double fixture_optimum(const Opswtw *instance);

// For a suite's .init and .fini: the real server that jobs then use.
void fixture_start(void);
void fixture_stop(void);
extern TestServer fixture_server;

// A job with the solver's defaults and then `assignments`.
Job fixture_job(const Solver *solver, const char *assignments, const Opswtw *instance,
                uint64_t seed);

// The solver's tour, which lives until the process ends.
Route fixture_solve(const Solver *solver, Job job);

bool fixture_same_route(Route a, Route b);

#define ROUTE(...) ((Route){(const int[]){__VA_ARGS__}, COUNT_OF(((const int[]){__VA_ARGS__}))})

#define assert_ok(call) cr_assert(call, "%s", error.message)
#define assert_ints(actual, ...) \
    cr_assert_arr_eq(actual, ((const int[]){__VA_ARGS__}), sizeof((const int[]){__VA_ARGS__}))
