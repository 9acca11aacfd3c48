#include "sim/referee/seal.h"

#include <criterion/criterion.h>

// The vector of docs/competitions.md, from a separate implementation of its formula.
Test(seal, the_noise_never_changes) {
    static const int expected[] = {25, 1, 82, 34, 12, 53};
    NoiseKey key = noise_key_derive("secret", "attempt", "instance0001");
    for (uint32_t leg = 0; leg < COUNT_OF(expected); leg++) {
        cr_assert_eq(sealed_noise(&key, 3, leg), expected[leg]);
    }
}

Test(seal, the_noise_is_uniform_on_1_to_100) {
    NoiseKey key = noise_key_derive("secret", "attempt", "a");
    double counts[101] = {0};
    for (uint32_t i = 0; i < 100000; i++) {
        counts[sealed_noise(&key, i / 50, i % 50)]++;
    }
    double chi_squared = 0;
    for (int value = 1; value <= 100; value++) {
        chi_squared += (counts[value] - 1000) * (counts[value] - 1000) / 1000;
    }
    cr_assert(counts[0] == 0 && chi_squared < 149, "%g", chi_squared); // 99.9% for 99 degrees
}
