#include "fixture.h"

#include "client/reference.h"
#include "sim/opswtw/tour.h"
#include "solvers/permutation/permutation.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

enum {
    MAX_ENUMERATED = 16,
};

TestServer fixture_server;
static Client *client;
static Error error;

const Opswtw *fixture_line(const OpswtwNode *nodes, int n_nodes, int time_limit) {
    Opswtw *instance = opswtw_create(n_nodes, &error);
    assert_ok(instance);
    memcpy(instance->nodes, nodes, (size_t)n_nodes * sizeof *nodes);
    instance->time_limit = time_limit;
    return keep(instance);
}

const Opswtw *fixture_generated(int n_nodes, uint32_t seed) {
    Opswtw *instance = opswtw_generate(n_nodes, seed, &error);
    assert_ok(instance);
    return keep(instance);
}

double fixture_expectation(const Opswtw *instance, Route tour) {
    TourExpectation expectation;
    assert_ok(opswtw_validate_tour(instance, tour, &error));
    assert_ok(opswtw_expect(instance, tour, &expectation, NULL, &error));
    return expectation.score;
}

// nodes[0..length) is the tour so far, and the rest of `nodes` are the other customers.
static double best_extension(const Opswtw *instance, int *nodes, int length, int earliest) {
    int tour[MAX_ENUMERATED + 1];
    memcpy(tour, nodes, (size_t)length * sizeof *nodes);
    tour[length] = 1;
    double best = fixture_expectation(instance, (Route){tour, length + 1});
    for (int i = length; i < instance->base.n_nodes; i++) {
        const OpswtwNode *next = &instance->nodes[nodes[i] - 1];
        if (earliest <= next->closes && next->opens <= instance->time_limit) {
            permutation_swap(nodes, length, i);
            int leaves = earliest > next->opens ? earliest : next->opens;
            best = fmax(best, best_extension(instance, nodes, length + 1, leaves));
            permutation_swap(nodes, length, i);
        }
    }
    return best;
}

double fixture_optimum(const Opswtw *instance) {
    cr_assert(instance->base.n_nodes <= MAX_ENUMERATED);
    int numbers[MAX_ENUMERATED + 1];
    permutation_identity(numbers, MAX_ENUMERATED + 1);
    return best_extension(instance, numbers + 1, 1, 0);
}

void fixture_start(void) {
    server_start(&fixture_server, NULL);
    client = client_create(fixture_server.url, NULL, &error);
    assert_ok(client);
}

void fixture_stop(void) {
    client_destroy(client);
    server_stop(&fixture_server);
}

Job fixture_job(const Solver *solver, const char *assignments, const Opswtw *instance,
                uint64_t seed) {
    void *settings = settings_create(&solver->parameters, assignments, &error);
    assert_ok(settings);
    Job job = job_create(&instance->base, keep(settings), seed);
    Buffer reference = {0};
    reference_inline(&reference, job.instance);
    job.reference = (Slice){keep(reference.data), reference.size};
    job.client = client;
    return job;
}

Route fixture_solve(const Solver *solver, Job job) {
    void *model = NULL;
    if (solver->load) {
        job.model = model = solver->load(job.settings, &opswtw_problem, &error);
        assert_ok(model);
    }
    Solution best = {0};
    assert_ok(solver->search(&job, &best, &error));
    if (model) {
        solver->unload(model);
    }
    keep(best.nodes.data);
    keep(best.ends.data);
    return solution_route(&best, 0);
}

bool fixture_same_route(Route a, Route b) {
    return a.length == b.length && memcmp(a.nodes, b.nodes, (size_t)a.length * sizeof(int)) == 0;
}
