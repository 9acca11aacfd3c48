#include "sim/episodes.h"
#include "sim/opswtw/course.h"
#include "tests/support/random_cases.h"

#include <criterion/criterion.h>

enum {
    MAX_NODES = 80,
};

static Error error;

static bool same_bits(const TourScore *a, const TourScore *b) {
    bool same_error = a->standard_error == b->standard_error ||
                      (isnan(a->standard_error) && isnan(b->standard_error));
    return same_error && a->score == b->score && a->reward == b->reward &&
           a->penalty == b->penalty && a->tour_time == b->tour_time &&
           a->feasible_rate == b->feasible_rate;
}

static void stretch(Opswtw *instance, int factor) {
    for (int i = 0; i < instance->base.n_nodes; i++) {
        OpswtwNode *node = &instance->nodes[i];
        *node = (OpswtwNode){node->x * factor, node->y * factor, node->opens * factor,
                             node->closes * factor, node->prize};
    }
    instance->time_limit *= factor;
}

Test(scorer, the_vector_kernel_gives_the_bits_of_the_plain_loop) {
    if (!kernel_vector(&(Course){0})) {
        cr_skip_test("this processor has no AVX2");
    }
    Pcg32 rng = pcg32_seeded(1, 0);
    for (int trial = 0; trial < 400; trial++) {
        Opswtw *instance = random_instance(&rng, 2 + pcg32_below(&rng, MAX_NODES - 1));
        stretch(instance, trial % 5 ? 1 : 1000);
        int nodes[MAX_NODES + 1];
        Course course;
        cr_assert(course_create(&course, instance, random_tour(&rng, instance, 40, nodes), &error));
        Sampling sampling = {.seed = pcg32_next(&rng),
                             .samples = 1 + pcg32_below(&rng, 700),
                             .skip = pcg32_below(&rng, 9)};
        TourScore plain;
        TourScore vector;
        cr_assert(course_sample_pcg(&course, kernel_plain, &sampling, &plain, &error));
        cr_assert(course_sample_pcg(&course, kernel_vector(&course), &sampling, &vector, &error));
        cr_assert(same_bits(&plain, &vector), "trial %d: %.17g, %.17g", trial, plain.score,
                  vector.score);
        course_free(&course);
        instance_release(&instance->base);
    }
}

Test(scorer, a_clock_past_32_bits_is_still_right) {
    Opswtw *instance = opswtw_create(2, &error);
    instance->nodes[0] = (OpswtwNode){.x = -1e7, .closes = OPSWTW_MAX_TIME};
    instance->nodes[1] = (OpswtwNode){.x = 1e7, .closes = OPSWTW_MAX_TIME, .prize = 1};
    instance->time_limit = OPSWTW_MAX_TIME;
    TourScore score;
    Sampling sampling = {.samples = 100000};
    cr_assert(opswtw_sample(instance, (Route){(int[]){1, 2, 1}, 3}, &sampling, &score, &error));
    cr_assert_eq(score.score, 1);
    cr_assert_float_eq(score.tour_time, 4e7 * 0.505, 2e5);
    instance_release(&instance->base);
}

Test(scorer, the_number_of_threads_changes_no_bit) {
    Opswtw *instance = opswtw_generate(65, 3, &error);
    int nodes[] = {1, 9, 4, 30, 22, 17, 60, 41, 5, 12, 33, 48, 2, 1};
    Route tour = {nodes, COUNT_OF(nodes)};
    Sampling sampling = {.seed = 5, .samples = 700001};
    TourScore alone;
    cr_assert(opswtw_sample(instance, tour, &sampling, &alone, &error));
    cr_assert_gt(alone.standard_error, 0);
    for (sampling.threads = 2; sampling.threads < 9; sampling.threads += 3) {
        TourScore shared;
        cr_assert(opswtw_sample(instance, tour, &sampling, &shared, &error));
        cr_assert(same_bits(&alone, &shared));
    }
    instance_release(&instance->base);
}

// A released seed keeps its score: this fails if the noise or the order of the sums ever changes.
Test(scorer, a_seed_keeps_its_score) {
    Opswtw *instance = opswtw_generate(20, 1, &error);
    int nodes[] = {1, 9, 4, 12, 17, 1};
    TourScore score;
    Sampling sampling = {.seed = 0, .samples = 50001};
    cr_assert(opswtw_sample(instance, (Route){nodes, COUNT_OF(nodes)}, &sampling, &score, &error));
    cr_assert_eq(score.score, -20.159290014199716, "%.17g", score.score);
    instance_release(&instance->base);
}

// Stepping charges the time limit at each step past it, and scoring only once.
static void require_agreement(Opswtw *instance, Route tour, RngKind rng, uint64_t seed) {
    Instance *base = &instance->base;
    Episodes *episodes = episodes_create(&(EpisodesPlan){&base, 1, 1, {rng, seed}}, &error);
    for (int run = 0; run < 4; run++) {
        int overtime_steps = 0;
        for (int leg = 1; leg <= opswtw_leg_count(tour); leg++) {
            Step step;
            cr_assert(episodes_check(episodes, &tour.nodes[leg], &error));
            episodes_step(episodes, &tour.nodes[leg], &step);
            overtime_steps += step.violation == VIOLATION_TIME_LIMIT;
        }
        TourScore score;
        Sampling sampling = {.rng = rng, .seed = seed, .samples = 1, .skip = run};
        cr_assert(opswtw_sample(instance, tour, &sampling, &score, &error));
        const Episode *episode = episodes_all(episodes);
        int extra = overtime_steps > 1 ? (overtime_steps - 1) * base->n_nodes : 0;
        cr_assert(episode->done);
        cr_assert_eq(episode->time, score.tour_time);
        cr_assert_eq(episode->reward, score.reward);
        cr_assert_eq(episode->penalty + extra, score.penalty);
        cr_assert_eq(episode->feasible, score.feasible_rate);
        episodes_reset(episodes);
    }
    episodes_destroy(episodes);
}

Test(scorer, stepping_agrees_with_scoring_under_both_noises) {
    Pcg32 rng = pcg32_seeded(2, 0);
    for (int trial = 0; trial < 100; trial++) {
        Opswtw *instance = random_instance(&rng, 2 + pcg32_below(&rng, MAX_NODES - 1));
        int nodes[MAX_NODES + 1];
        Route tour = random_tour(&rng, instance, 15, nodes);
        require_agreement(instance, tour, trial % 2 ? RNG_PCG : RNG_NUMPY, (uint64_t)trial / 2);
        instance_release(&instance->base);
    }
}
