#include "sim/referee/comparison.h"
#include "sim/opswtw/instance.h"
#include "sim/random/pcg32.h"
#include "sim/referee/statistics.h"

#include <criterion/criterion.h>
#include <stdio.h>

Test(comparison, scores_tie_exactly_when_they_print_alike) {
    const Competition competition = {.problem = &opswtw_problem, .precision = 5};
    Pcg32 rng = pcg32_seeded(1, 1);
    for (int i = 0; i < 5000; i++) {
        int step = pcg32_below(&rng, 2000000);
        double halfway = (10 * step + 5) / 1e6;
        double below = step / 1e5;
        char printed[2][32];
        snprintf(printed[0], sizeof printed[0], "%.5f", halfway);
        snprintf(printed[1], sizeof printed[1], "%.5f", below);
        cr_assert_eq(scores_compare(&competition, halfway, below),
                     strcmp(printed[0], printed[1]) != 0, "%.17g", halfway);
    }
}

Test(comparison, the_t_quantile_matches_the_tables) {
    static const double table[][2] = {{1, 12.706}, {7, 2.365},  {8, 2.306},
                                      {30, 2.042}, {99, 1.984}, {1e9, 1.96}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        cr_assert_float_eq(student_95((int64_t)table[i][0]), table[i][1], 6e-4);
    }
    cr_assert(isnan(student_95(0)));
}

enum {
    INSTANCES = 8,
    SAMPLES = 10,
    TRIALS = 2000,
};

// An entry whose true score is 0. Half of its variance is `common` to all instances.
static Result draw_result(const Competition *competition, const double *common, Pcg32 *rng,
                          Arena *arena) {
    static Member members[INSTANCES];
    const Roster roster = {members, .count = INSTANCES};
    Tally tally;
    Result result;
    Error error;
    cr_assert(tally_start(&tally, competition, &roster, arena, &error));
    for (int i = 0; i < INSTANCES; i++) {
        double scores[SAMPLES];
        for (int k = 0; k < SAMPLES; k++) {
            scores[k] = common[k] + pcg32_normal(rng);
        }
        Estimate mean = estimate_mean(scores, SAMPLES);
        memcpy(tally_record(&tally, i, mean.mean, mean.standard_error), scores,
               (size_t)tally.block_count * sizeof *scores);
    }
    cr_assert(tally_finish(&tally, &result, arena, &error));
    return result;
}

Test(comparison, intervals_hold_the_truth_95_times_in_100) {
    Pcg32 rng = pcg32_seeded(2, 1);
    for (Mode mode = MODE_REPLAY; mode <= MODE_LIVE; mode++) {
        const Competition competition = {"c", &opswtw_problem, mode, .scoring.samples = SAMPLES};
        int scores_missed = 0;
        int differences_missed = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            double common[SAMPLES] = {0};
            for (int k = 0; mode == MODE_REPLAY && k < SAMPLES; k++) {
                common[k] = pcg32_normal(&rng);
            }
            Arena arena = {0};
            Result a = draw_result(&competition, common, &rng, &arena);
            Result b = draw_result(&competition, common, &rng, &arena);
            int freedom = (SAMPLES - 1) * (mode == MODE_LIVE ? INSTANCES : 1);
            scores_missed += fabs(a.score) > student_95(freedom) * a.standard_error;
            differences_missed += difference_is_significant(results_compare(
                (Contender){&competition, .result = &a}, (Contender){&competition, .result = &b}));
            arena_free(&arena);
        }
        cr_assert_float_eq((double)scores_missed / TRIALS, 0.05, 0.015, "%d", scores_missed);
        cr_assert_float_eq((double)differences_missed / TRIALS, 0.05, 0.015, "%d",
                           differences_missed);
    }
}
