// Plain loops, compiled for several instruction sets. The loader picks one for the processor.
// Each lane does the same arithmetic in all of them, so the choice never changes a result.
#pragma once

// The resolvers run before ThreadSanitizer has started, and crash it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

// A helper must be inlined to get its caller's instructions.
#define VECTORISED_PART static inline __attribute__((always_inline))
