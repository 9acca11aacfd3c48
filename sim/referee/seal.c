#include "sim/referee/seal.h"

#include "base/emit.h"

#include <endian.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

Secret secret_create(int64_t seed) {
    Secret secret;
    int length = snprintf(secret.text, sizeof secret.text, "%s", random_hex().text);
    if (seed != NO_SEED) {
        snprintf(secret.text + length, sizeof secret.text - length, ":%" PRId64, seed);
    }
    return secret;
}

int64_t secret_seed(const char *secret) {
    const char *colon = strchr(secret, ':');
    return colon ? strtoll(colon + 1, NULL, 10) : NO_SEED;
}

Hex256 secret_commitment(const char *secret) {
    return digest_of(slice_of(secret));
}

void secret_emit(const Competition *competition, bool revealed, Buffer *out) {
    Hex256 commitment = secret_commitment(competition->secret);
    emit_string(out, "commitment", competition_is_sealed(competition) ? commitment.text : NULL);
    emit_string(out, "secret", revealed ? competition->secret : NULL);
}

NoiseKey noise_key_derive(const char *secret, const char *attempt, const char *instance_name) {
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, (const unsigned char *)secret, strlen(secret));
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)attempt, strlen(attempt));
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)"/", 1);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)instance_name,
                                  strlen(instance_name));
    unsigned char code[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_final(&state, code);
    NoiseKey key;
    memcpy(key.bytes, code, sizeof key.bytes);
    return key;
}

int sealed_noise(const NoiseKey *key, uint32_t sample, uint32_t leg) {
    const uint32_t message[] = {htole32(sample), htole32(leg)};
    uint64_t hash = 0;
    crypto_shorthash_siphash24((unsigned char *)&hash, (const unsigned char *)message,
                               sizeof message, key->bytes);
    return 1 + (int)(le64toh(hash) % 100);
}
