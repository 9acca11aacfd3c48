#include "sim/random/leg_noise.h"
#include "sim/random/mt19937.h"
#include "sim/random/pcg32.h"

#include <criterion/criterion.h>

Test(random, pcg32_gives_its_published_check_values) {
    static const uint32_t wanted[] = {0xa15c02b7, 0x7b47f409, 0xba1d3330,
                                      0x83d2f293, 0xbfa4784b, 0xcbed606e};
    Pcg32 rng = pcg32_seeded(42, 54);
    for (int i = 0; i < 6; i++) {
        cr_assert_eq(pcg32_next(&rng), wanted[i]);
    }
}

Test(random, mt19937_gives_the_check_value_of_the_cpp_standard) {
    Mt19937 rng;
    mt19937_seed(&rng, 5489);
    for (int i = 1; i < 10000; i++) {
        mt19937_next(&rng);
    }
    cr_assert_eq(mt19937_next(&rng), 4123659995U);
}

Test(random, noise_in_bulk_equals_single_draws_and_leaves_the_same_stream) {
    Mt19937 bulk;
    mt19937_seed(&bulk, 0);
    Mt19937 single = bulk;
    for (int count = 0; count < 2000; count += 37) {
        uint8_t noise[2000];
        mt19937_draw_noise(&bulk, noise, count);
        int differences = 0;
        for (int i = 0; i < count; i++) {
            differences += noise[i] != mt19937_draw(&single, 1, 101);
        }
        cr_assert_eq(differences, 0);
        cr_assert_eq(mt19937_next(&bulk), mt19937_next(&single));
    }
}

Test(random, leg_noise_gives_the_documented_vectors) {
    static const struct {
        uint64_t seed;
        uint64_t sample;
        int noise[8];
    } vectors[] = {
        {0, 0, {57, 20, 64, 18, 33, 36, 54, 4}},
        {0, 1, {57, 83, 36, 46, 94, 50, 65, 74}},
        {42, 0, {86, 16, 86, 33, 11, 51, 49, 97}},
        {INT64_MAX, 1000000000, {79, 62, 92, 93, 51, 13, 7, 91}},
    };
    for (int v = 0; v < 4; v++) {
        LegNoise noise = leg_noise_start(vectors[v].seed, vectors[v].sample);
        for (int leg = 0; leg < 8; leg++) {
            cr_assert_eq(leg_noise_next(&noise), vectors[v].noise[leg]);
        }
    }
}

// With 9,999 degrees of freedom the statistic's deviation is 141.
static void require_uniform_pairs(int (*counts)[100], int total) {
    double expected = total / 1e4;
    double statistic = 0;
    for (int i = 0; i < 10000; i++) {
        int count = counts[i / 100][i % 100];
        double gap = count - expected;
        statistic += gap * gap / expected;
    }
    cr_assert(statistic > 9999 - 5 * 141 && statistic < 9999 + 5 * 141, "chi-squared %g",
              statistic);
}

Test(random, leg_noise_is_independent_across_legs_samples_and_seeds) {
    enum {
        DRAWS = 1000000
    };
    static int counts[3][100][100];
    for (uint64_t k = 0; k < DRAWS; k++) {
        LegNoise noise = leg_noise_start(7, k);
        LegNoise next_sample = leg_noise_start(7, k + 1);
        LegNoise next_seed = leg_noise_start(8, k);
        int first = leg_noise_next(&noise) - 1;
        counts[0][first][leg_noise_next(&noise) - 1]++;
        counts[1][first][leg_noise_next(&next_sample) - 1]++;
        counts[2][first][leg_noise_next(&next_seed) - 1]++;
    }
    for (int i = 0; i < 3; i++) {
        require_uniform_pairs(counts[i], DRAWS);
    }
}
