#include "client/reference.h"
#include "sim/opswtw/tour.h"
#include "solvers/alns/alns.h"
#include "tests/support/test_server.h"

#include <criterion/criterion.h>

static TestServer server;
static Client *client;
static Error error;

static void start(void) {
    server_start(&server, NULL);
    client = client_create(server.url, NULL, &error);
}

static void stop(void) {
    client_destroy(client);
    server_stop(&server);
}

TestSuite(alns_search, .init = start, .fini = stop);

static double expectation_of(const Opswtw *instance, Route tour) {
    TourExpectation expectation;
    cr_assert(opswtw_validate_tour(instance, tour, &error), "%s", error.message);
    cr_assert(opswtw_expect(instance, tour, &expectation, NULL, &error));
    return expectation.score;
}

static double solve(const Opswtw *instance, const char *assignments, uint64_t seed) {
    Buffer reference = {0};
    reference_inline(&reference, &instance->base);
    void *settings = settings_create(&alns_solver.parameters, assignments, &error);
    Job job = job_create(&instance->base, settings, seed);
    job.client = client;
    job.reference = buffer_slice(&reference);
    Solution best = {0};
    cr_assert(alns_solver.search(&job, &best, &error), "%s", error.message);
    double score = expectation_of(instance, solution_route(&best, 0));
    solution_free(&best);
    free(settings);
    buffer_free(&reference);
    return score;
}

static double best_completion(const Opswtw *instance, int *nodes, int length, unsigned used) {
    nodes[length] = 1;
    double best = expectation_of(instance, (Route){nodes, length + 1});
    for (int node = 2; node <= instance->base.n_nodes; node++) {
        if (!(used >> node & 1)) {
            nodes[length] = node;
            best = fmax(best, best_completion(instance, nodes, length + 1, used | 1U << node));
        }
    }
    return best;
}

Test(alns_search, finds_the_optimum_of_tiny_instances) {
    for (uint32_t seed = 1; seed <= 3; seed++) {
        Opswtw *instance = opswtw_generate(6, seed, &error);
        double optimum = best_completion(instance, (int[8]){1}, 1, 0);
        cr_assert(optimum > 0);
        double found = solve(instance, "samples=0 repair_samples=0 severe_most=1", seed);
        cr_assert_float_eq(found, optimum, 1e-9, "seed %u: %g of %g", seed, found, optimum);
        instance_release(&instance->base);
    }
}

Test(alns_search, the_seed_decides_the_result_and_the_size_of_requests_does_not) {
    Opswtw *instance = opswtw_generate(40, 10, &error);
    double score = solve(instance, "iterations=8 batch=1", 5);
    cr_assert(score > 0);
    cr_assert_eq(solve(instance, "iterations=8 batch=200", 5), score);
    cr_assert_neq(solve(instance, "iterations=8 batch=1", 6), score);
    instance_release(&instance->base);
}
