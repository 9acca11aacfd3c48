#define SIMD_LANES 16
#ifdef __x86_64__
#define ATTENTION_KERNEL __attribute__((target("avx512f,avx512vl,fma")))
#else
#define ATTENTION_KERNEL
#endif
#include "solvers/nn/attention_kernel.h"

const AttentionPasses attention_wide = {forward, backward};
