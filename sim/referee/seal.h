// A competition's secret, and the noise of live attempts. Stored scores depend on every bit of
// this; docs/competitions.md gives the construction and a test vector.
//
// The secret is text: 256 random bits in hexadecimal, then ":SEED" where there is a seed. Its
// SHA-256 is published at once, which binds the organiser to the seed without giving it away.
#pragma once

#include "base/digest.h"
#include "sim/referee/competition.h"

typedef struct {
    char text[96];
} Secret;

// `seed` may be NO_SEED.
Secret secret_create(int64_t seed);

// The seed that a secret names, or NO_SEED.
int64_t secret_seed(const char *secret);

Hex256 secret_commitment(const char *secret);

// Adds `commitment` and `secret` to an open JSON object.
void secret_emit(const Competition *competition, bool revealed, Buffer *out);

// The key to the noise of one instance in one attempt.
typedef struct {
    unsigned char bytes[16];
} NoiseKey;

NoiseKey noise_key_derive(const char *secret, const char *attempt, const char *instance_name);

// On 1..100. Samples and legs count from 0.
int sealed_noise(const NoiseKey *key, uint32_t sample, uint32_t leg);
