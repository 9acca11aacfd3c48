// SHA-256 and random bytes, as hexadecimal text. Call sodium_init() before starting threads.
#pragma once

#include "base/spool.h"

typedef struct {
    char text[65];
} Hex256;

Hex256 digest_of(Slice bytes);
MUST_USE bool digest_of_spool(const Spool *spool, Hex256 *digest, Error *error);

// 256 bits that nobody can guess.
Hex256 random_hex(void);
