#include "sim/opswtw/step.h"
#include "solvers/learning/map.h"
#include "solvers/solver.h"

#include <criterion/criterion.h>
#include <stdlib.h>

extern const Solver riseup_solver;

enum {
    INSTANCES = 5,
    EPISODES = 20,
};

static Error error;

// Each leg counts with its mean over the noise, so that a few episodes are enough.
static double play(Job *job) {
    const Policy *policy = riseup_solver.policy;
    Map map;
    void *plan = policy->prepare(job, &error);
    cr_assert(plan && map_of_opswtw(&map, job->instance, true, &error), "%s", error.message);
    Episode episodes[EPISODES] = {0};
    Pcg32 rng = pcg32_seeded(2, 0);
    double total = 0;
    for (int legs = 0, moving = EPISODES; moving > 0; legs++) {
        int next[EPISODES];
        Observations seen = {EPISODES, legs, episodes, NULL};
        cr_assert(policy->decide(job, plan, &seen, next, &error));
        for (int e = 0; e < EPISODES; e++) {
            int noise = 1 + pcg32_below(&rng, 100);
            if (!episodes[e].done) {
                total += map_expected_gain(&map, episodes[e].at, (float)episodes[e].time, next[e]);
                opswtw_step(job->instance, &episodes[e], next[e], noise, RNG_PCG);
                moving -= episodes[e].done;
            }
        }
    }
    policy->release(plan);
    map_free(&map);
    return total / EPISODES;
}

static double mean_score(const char *assignments) {
    void *settings = settings_create(&riseup_solver.parameters, assignments, &error);
    void *network = settings ? riseup_solver.load(settings, &opswtw_problem, &error) : NULL;
    cr_assert(network, "%s", error.message);
    double total = 0;
    for (int seed = 1; seed <= INSTANCES; seed++) {
        Opswtw *instance = opswtw_generate(150, seed, &error);
        Job job = job_create(&instance->base, settings, 1);
        job.model = network;
        total += play(&job);
        instance_release(&instance->base);
    }
    riseup_solver.unload(network);
    free(settings);
    return total / INSTANCES;
}

static void expect_gain(const char *assignments) {
    double greedy = mean_score("active_search=false rollouts=0");
    double score = mean_score(assignments);
    cr_assert(score > greedy + 0.03, "%g after %g", score, greedy);
}

Test(riseup, active_search_beats_the_greedy_policy) {
    expect_gain("rollouts=0 symmetries=1 entropy_weights=2 steps=50 episodes=16 scenarios=32");
}

Test(riseup, rollouts_beat_the_greedy_policy) {
    expect_gain("active_search=false rollouts=20 candidates=3 first_candidates=3");
}

Test(riseup, rollouts_of_one_candidate_are_the_greedy_policy) {
    cr_assert_eq(mean_score("active_search=false candidates=1 first_candidates=1"),
                 mean_score("active_search=false rollouts=0"));
}
