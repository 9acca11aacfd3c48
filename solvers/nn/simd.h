// What the kernels share: vectors, and exp and tanh in a form that vectorises.
#pragma once

#include "base/vectorised.h"

#include <stdint.h>
#include <string.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

// As VECTORISED of base/vectorised.h, but with fused multiply-adds and bit counting. The resolvers
// run before ThreadSanitizer has started, and crash it.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define KERNEL __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define KERNEL
#endif

// A kernel's helper must be inlined to get the kernel's instructions.
#define KERNEL_PART VECTORISED_PART

#ifndef SIMD_LANES
#define SIMD_LANES 16
#endif

enum {
    LANES = SIMD_LANES,
    EIGHT = 8,
};

// These may point into any array of floats.
typedef float Floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef float Eight __attribute__((vector_size(4 * EIGHT), aligned(4), may_alias));
typedef int32_t Ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef uint32_t Words __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

KERNEL_PART float lanes_sum(Floats x) {
    Eight sums = __builtin_shufflevector(x, x, 0, 1, 2, 3, 4, 5, 6, 7);
#if SIMD_LANES == 16
    sums += __builtin_shufflevector(x, x, 8, 9, 10, 11, 12, 13, 14, 15);
#endif
    sums += __builtin_shufflevector(sums, sums, 4, 5, 6, 7, 0, 1, 2, 3);
    sums += __builtin_shufflevector(sums, sums, 2, 3, 0, 1, 6, 7, 4, 5);
    return sums[0] + sums[1];
}

// By the sign of the difference, because GCC splits a comparison of such vectors into scalars.
KERNEL_PART Floats lanes_max(Floats a, Floats b) {
    Ints less = (Ints)(a - b) >> 31;
    return (Floats)(((Ints)b & less) | ((Ints)a & ~less));
}

// e^x for x up to 88, within 3 parts in 10^6: 2^round(y) from the exponent's bits, times a
// polynomial for the rest of y = x / ln 2.
KERNEL_PART Floats lanes_exp(Floats x) {
    const float rounder =
        12582912.0F; // 1.5 * 2^23: adding it leaves a whole number in the low bits
    Floats y = lanes_max(x, (Floats){0} - 87.0F) * 1.44269504F;
    Floats rounded = y + rounder;
    Floats rest = y - (rounded - rounder);
    Floats power = 1.3400432e-3F * rest + 9.6760367e-3F;
    power = power * rest + 5.5503272e-2F;
    power = power * rest + 2.4022107e-1F;
    power = power * rest + 6.9314718e-1F;
    power = power * rest + 1.0F;
    return power * (Floats)(((Words)rounded + 127) << 23);
}

KERNEL_PART Floats lanes_sigmoid(Floats x) {
    return 1.0F / (1.0F + lanes_exp(-lanes_max(x, (Floats){0} - 80.0F)));
}

KERNEL_PART Floats lanes_tanh(Floats x) {
    return 2.0F * lanes_sigmoid(2.0F * x) - 1.0F;
}

KERNEL_PART float floats_dot(const float *a, const float *b, int count) {
    Floats sums = {0};
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
        sums += *(const Floats *)(a + i) * *(const Floats *)(b + i);
    }
    float sum = lanes_sum(sums);
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

// into += factor * from
KERNEL_PART void floats_add(float *into, float factor, const float *from, size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        *(Floats *)(into + i) += factor * *(const Floats *)(from + i);
    }
    for (; i < count; i++) {
        into[i] += factor * from[i];
    }
}

// For short rows, where a call to memcpy costs more than the copy.
KERNEL_PART void floats_copy(float *into, const float *from, int count) {
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
        *(Floats *)(into + i) = *(const Floats *)(from + i);
    }
    for (; i < count; i++) {
        into[i] = from[i];
    }
}

// Gradients through a saturated softmax are often denormal, and x86 takes a hundred times longer
// over those. This makes the thread treat them as zero, and returns the mode to restore.
static inline unsigned denormals_flush(void) {
#ifdef __SSE__
    const unsigned flush_results_and_inputs = 0x8040;
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | flush_results_and_inputs);
    return mode;
#else
    return 0;
#endif
}

static inline void denormals_restore(unsigned mode) {
#ifdef __SSE__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}
