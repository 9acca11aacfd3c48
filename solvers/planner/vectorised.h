#pragma once

// Compiles a function once for each width of vector, and picks one when the program starts. The
// loops so marked do the same arithmetic in every lane, so the choice never changes a result.
// ThreadSanitizer is not ready when the choice is made, and crashes.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif
