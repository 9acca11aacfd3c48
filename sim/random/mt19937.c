#include "sim/random/mt19937.h"

enum {
    SHIFT = 397,
};

void mt19937_seed(Mt19937 *rng, uint32_t seed) {
    rng->words[0] = seed;
    for (uint32_t i = 1; i < MT19937_WORDS; i++) {
        uint32_t previous = rng->words[i - 1];
        rng->words[i] = 1812433253U * (previous ^ (previous >> 30)) + i;
    }
    rng->used = MT19937_WORDS;
}

static inline uint32_t twist(uint32_t word, uint32_t next, uint32_t far) {
    uint32_t joined = (word & 0x80000000U) | (next & 0x7fffffffU);
    return far ^ (joined >> 1) ^ (-(joined & 1) & 0x9908b0dfU);
}

// Three stretches in place of indices modulo 624, so that the compiler can vectorise them.
void mt19937_refill(Mt19937 *rng) {
    uint32_t *words = rng->words;
    int i = 0;
    for (; i < MT19937_WORDS - SHIFT; i++) {
        words[i] = twist(words[i], words[i + 1], words[i + SHIFT]);
    }
    for (; i < MT19937_WORDS - 1; i++) {
        words[i] = twist(words[i], words[i + 1], words[i + SHIFT - MT19937_WORDS]);
    }
    words[i] = twist(words[i], words[0], words[SHIFT - 1]);
    rng->used = 0;
}

void mt19937_draw_noise(Mt19937 *rng, uint8_t *restrict noise, int count) {
    for (int drawn = 0; drawn < count;) {
        if (rng->used == MT19937_WORDS) {
            mt19937_refill(rng);
        }
        // Each value takes a word or more, so none of these words is taken too soon.
        int left = MT19937_WORDS - (int)rng->used;
        int taken = count - drawn < left ? count - drawn : left;
        uint32_t values[MT19937_WORDS];
        for (int i = 0; i < taken; i++) {
            values[i] = mt19937_temper(rng->words[(int)rng->used + i]) & 127;
        }
        rng->used += (uint32_t)taken;
        // A rejected value is overwritten: a branch would be mispredicted one time in five.
        for (int i = 0; i < taken; i++) {
            noise[drawn] = (uint8_t)(values[i] + 1);
            drawn += values[i] < 100;
        }
    }
}
