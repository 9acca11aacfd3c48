// Runs solvers on deterministic problems with no server, and asks the problem's own checker.
#pragma once

#include "solvers/solver.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

// Frees the solution.
static inline Evaluation verdict_on(const Instance *instance, Solution *solution) {
    const Problem *problem = instance->problem;
    Evaluation evaluation = {0};
    Error error;
    expect_ok(problem->validate(instance, solution, &error) &&
                  problem->evaluate(instance, solution, &(Sampling){0}, &evaluation, NULL, &error),
              &error);
    solution_free(solution);
    return evaluation;
}

static inline bool run_search(const Solver *solver, const Instance *instance,
                              const char *assignments, Solution *best, Error *error) {
    void *settings = settings_create(&solver->parameters, assignments, error);
    expect_ok(settings, error);
    Job job = job_create(instance, settings, 1);
    bool ok = solver->search(&job, best, error);
    free(settings);
    return ok;
}

// The solution must be feasible.
static inline double score_of_search(const Solver *solver, const Instance *instance,
                                     const char *assignments) {
    Solution best = {0};
    Error error;
    expect_ok(run_search(solver, instance, assignments, &best, &error), &error);
    Evaluation evaluation = verdict_on(instance, &best);
    cr_assert(evaluation.admissible, "%s", evaluation.fault);
    return evaluation.score;
}
