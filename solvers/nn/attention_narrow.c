#define SIMD_LANES 8
#define ATTENTION_KERNEL KERNEL
#include "solvers/nn/attention_kernel.h"

const AttentionPasses attention_narrow = {forward, backward};
