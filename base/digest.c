#include "base/digest.h"

#include <sodium.h>

static Hex256 to_hex(const unsigned char bytes[crypto_hash_sha256_BYTES]) {
    Hex256 hex;
    sodium_bin2hex(hex.text, sizeof hex.text, bytes, crypto_hash_sha256_BYTES);
    return hex;
}

Hex256 digest_of(Slice bytes) {
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(hash, (const unsigned char *)bytes.data, bytes.size);
    return to_hex(hash);
}

bool digest_of_spool(const Spool *spool, Hex256 *digest, Error *error) {
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    unsigned char chunk[1 << 15];
    for (size_t offset = 0, got = 0; offset < spool->size; offset += got) {
        if (!spool_read(spool, offset, chunk, sizeof chunk, &got, error)) {
            return false;
        }
        crypto_hash_sha256_update(&state, chunk, got);
    }
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256_final(&state, hash);
    *digest = to_hex(hash);
    return true;
}

Hex256 random_hex(void) {
    unsigned char bytes[crypto_hash_sha256_BYTES];
    randombytes_buf(bytes, sizeof bytes);
    return to_hex(bytes);
}
