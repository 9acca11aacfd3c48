// The `pcg` noise of travel times. Stored scores depend on every bit of this file, so it must never
// change; docs/opswtw.md gives its test vectors.
//
// Each sample has a generator of its own, PCG RXS-M-XS 32/32, whose state and stream are the halves
// of a SplitMix64 output. The member was chosen because it needs only 32-bit multiplications, of
// which AVX2 does eight at once.
#pragma once

#include <stdint.h>

#define LEG_NOISE_STATE_MULTIPLIER 747796405U
#define LEG_NOISE_OUTPUT_MULTIPLIER 277803737U

typedef struct {
    uint32_t state;
    uint32_t increment;
} LegNoise;

static inline uint64_t splitmix64(uint64_t state, uint64_t index) {
    uint64_t z = state + (index + 1) * 0x9e3779b97f4a7c15ULL;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
}

static inline LegNoise leg_noise_start(uint64_t seed, uint64_t sample) {
    uint64_t bits = splitmix64(splitmix64(seed, 0), sample);
    return (LegNoise){.state = (uint32_t)bits, .increment = (uint32_t)(bits >> 32) | 1};
}

// The next leg's noise, on 1..100.
static inline int leg_noise_next(LegNoise *noise) {
    uint32_t state = noise->state;
    noise->state = state * LEG_NOISE_STATE_MULTIPLIER + noise->increment;
    uint32_t word = ((state >> ((state >> 28) + 4)) ^ state) * LEG_NOISE_OUTPUT_MULTIPLIER;
    word ^= word >> 22;
    return 1 + (int)(((uint64_t)word * 100) >> 32);
}
