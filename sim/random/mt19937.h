// The Mersenne Twister, seeded and drawn from as NumPy's legacy RandomState does.
#pragma once

#include <stdint.h>

enum {
    MT19937_WORDS = 624,
};

typedef struct {
    uint32_t words[MT19937_WORDS];
    uint32_t used; // at most MT19937_WORDS
} Mt19937;

void mt19937_seed(Mt19937 *rng, uint32_t seed);
void mt19937_refill(Mt19937 *rng);

static inline uint32_t mt19937_temper(uint32_t word) {
    word ^= word >> 11;
    word ^= (word << 7) & 0x9d2c5680U;
    word ^= (word << 15) & 0xefc60000U;
    return word ^ (word >> 18);
}

static inline uint32_t mt19937_next(Mt19937 *rng) {
    if (rng->used == MT19937_WORDS) {
        mt19937_refill(rng);
    }
    return mt19937_temper(rng->words[rng->used++]);
}

// NumPy's randint(low, high), with `high` excluded. A range of one value or none gives `low` and
// uses no output.
static inline int mt19937_draw(Mt19937 *rng, int low, int high) {
    if (high - low <= 1) {
        return low;
    }
    uint32_t range = (uint32_t)(high - low - 1);
    uint32_t mask = UINT32_MAX >> __builtin_clz(range);
    uint32_t value = mt19937_next(rng) & mask;
    while (value > range) {
        value = mt19937_next(rng) & mask;
    }
    return low + (int)value;
}

// The next `count` values of draw(1, 101), the noise of as many legs. Faster than one at a time.
void mt19937_draw_noise(Mt19937 *rng, uint8_t *noise, int count);
