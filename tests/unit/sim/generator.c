#include "sim/opswtw/instance.h"

#include <criterion/criterion.h>

static void require_valid(int n_nodes, uint32_t seed) {
    Error error;
    Opswtw *instance = opswtw_generate(n_nodes, seed, &error);
    cr_assert_not_null(instance);
    int faults = 0;
    for (int i = 1; i < n_nodes; i++) {
        const OpswtwNode *node = &instance->nodes[i];
        faults += node->opens < 0 || node->opens > node->closes;
        faults += node->closes > instance->nodes[0].closes;
        faults += node->closes == 0 && opswtw_distance(instance, 0, i) > 0; // it got no window
        faults += !(node->prize >= 0.01 && node->prize <= 1);
        faults += 2 * opswtw_distance(instance, 0, i) > instance->time_limit;
    }
    cr_assert_eq(faults, 0, "n_nodes %d, seed %u", n_nodes, seed);
    instance_release(&instance->base);
}

Test(generator, gives_a_valid_instance_where_the_2021_code_crashes) {
    require_valid(200, 109);
    require_valid(2000, 0); // many nodes share a spot
}

Test(generator, gives_a_valid_instance_when_all_nodes_share_a_spot) {
    uint32_t seed = 0;
    for (bool shared = false; !shared; seed += !shared) {
        Mt19937 rng;
        mt19937_seed(&rng, seed);
        int draws[4];
        for (int i = 0; i < 4; i++) {
            draws[i] = mt19937_draw(&rng, 0, i < 2 ? 200 : 50);
        }
        shared = draws[0] == draws[1] && draws[2] == draws[3];
    }
    require_valid(2, seed);
}
