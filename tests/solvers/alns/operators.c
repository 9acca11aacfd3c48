#include "solvers/alns/operators.h"
#include "client/reference.h"
#include "sim/opswtw/instance.h"
#include "solvers/alns/wheel.h"
#include "tests/support/test_server.h"

#include <criterion/criterion.h>

static Error error;

static AlnsTour ascending(int *nodes, int customers) {
    for (int i = 0; i <= customers; i++) {
        nodes[i] = i + 1;
    }
    nodes[customers + 1] = 1;
    return (AlnsTour){nodes, customers + 2};
}

// The number of places where customers are missing from an ascending tour.
static int count_gaps(const AlnsTour *tour, int customers) {
    int gaps = 0;
    for (int i = 1; i < tour->length; i++) {
        int node = i + 1 < tour->length ? tour->nodes[i] : customers + 2;
        cr_assert(node > tour->nodes[i - 1]);
        gaps += node != tour->nodes[i - 1] + 1;
    }
    return gaps;
}

Test(alns_operators, removals_keep_the_depot_and_the_order_and_a_sequence_leaves_one_gap) {
    Pcg32 rng = pcg32_seeded(1, 1);
    int most_gaps = 0;
    for (int round = 0; round < 500; round++) {
        int nodes[22];
        int customers = pcg32_below(&rng, 21);
        int count = pcg32_below(&rng, customers + 1);
        AlnsTour tour = ascending(nodes, customers);
        (round % 2 ? alns_remove_sequence : alns_remove_random)(&tour, count, &rng);
        cr_assert_eq(tour.length, customers + 2 - count);
        cr_assert(nodes[0] == 1 && nodes[tour.length - 1] == 1);
        int gaps = count_gaps(&tour, customers);
        cr_assert(round % 2 == 0 || gaps == (count > 0));
        most_gaps = gaps > most_gaps ? gaps : most_gaps;
    }
    cr_assert(most_gaps > 1);
}

Test(alns_operators, the_wheel_follows_its_weights) {
    Wheel wheel = wheel_create(3);
    wheel_update(&wheel, 0, 5, 0.8);
    wheel_update(&wheel, 2, 0, 0.8);
    cr_assert_float_eq(wheel.weights[0], 1.8, 1e-12);
    cr_assert_float_eq(wheel.weights[2], 0.8, 1e-12);
    Pcg32 rng = pcg32_seeded(2, 2);
    int spins[3] = {0};
    for (int i = 0; i < 36000; i++) {
        spins[wheel_spin(&wheel, &rng)]++;
    }
    cr_assert(abs(spins[0] - 18000) < 400 && abs(spins[1] - 10000) < 400);
}

// Node 2 is on the way to node 3 and costs no time. Node 4 closes before node 2 opens.
static const char line_of_nodes[] = "CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME\n"
                                    "1,0,0,0,1000,0,1000\n"
                                    "2,10,0,100,110,0.5,1000\n"
                                    "3,20,0,200,210,1,1000\n"
                                    "4,30,0,0,40,0.25,1000\n"
                                    "5,100,0,0,0,1,1000\n";

Test(alns_operators, distance_repair_ignores_windows_and_the_others_insert_only_what_gains) {
    static const struct {
        AlnsRepair repair;
        int length;
        int tour[6];
    } cases[] = {
        {REPAIR_DISTANCE, 6, {1, 2, 5, 4, 3, 1}},
        {REPAIR_PRIZE, 5, {1, 4, 2, 3, 1}},
        {REPAIR_RATIO, 5, {1, 4, 2, 3, 1}},
    };
    TestServer server;
    server_start(&server, NULL);
    Instance *instance = opswtw_problem.read(slice_of(line_of_nodes), NULL, &error);
    Buffer reference = {0};
    reference_inline(&reference, instance);
    AlnsSettings *settings = settings_create(&alns_solver.parameters, NULL, &error);
    Job job = job_create(instance, settings, 0);
    job.client = client_create(server.url, NULL, &error);
    job.reference = buffer_slice(&reference);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AlnsTour tour = {(int[6]){1, 3, 1}, 3};
        Route candidates = {(int[]){2, 4, 5}, 3};
        cr_assert(alns_repair(&job, cases[i].repair, candidates, 7, &tour, &error));
        cr_assert_eq(tour.length, cases[i].length);
        cr_assert_arr_eq(tour.nodes, cases[i].tour, tour.length * sizeof(int), "case %zu", i);
    }
    client_destroy(job.client);
    free(settings);
    buffer_free(&reference);
    instance_release(instance);
    server_stop(&server);
}
