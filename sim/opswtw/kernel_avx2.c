// The `pcg` kernel in AVX2, with kernel_plain as its oracle.
//
// It takes a whole block through one leg at a time, eight samples an instruction. No sample then
// waits for another, and each leg does only the work that can matter. The latest possible arrival
// is the same for all samples and is tracked alongside: it shows which legs always end in a wait,
// so that their noise need not be computed, and which can never be late.
#include "sim/opswtw/course.h"
#include "sim/random/leg_noise.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum {
    BLOCK_VECTORS = BLOCK_SAMPLES / BLOCK_LANES,
};

typedef struct {
    __m256i state[BLOCK_VECTORS];
    __m256i increment[BLOCK_VECTORS];
    __m256i clock[BLOCK_VECTORS];
    __m256i penalty[BLOCK_VECTORS];
    int vectors;
} Fleet;

// No clock reaches INT32_MAX, so a later time may stand there.
AVX2 static inline __m256i broadcast_ticks(int units) {
    return _mm256_set1_epi32(ticks_of(units) < INT32_MAX ? (int)ticks_of(units) : INT32_MAX);
}

AVX2 static void start_fleet(Fleet *fleet, uint64_t seed, uint64_t first, int count) {
    uint32_t states[BLOCK_SAMPLES];
    uint32_t increments[BLOCK_SAMPLES];
    fleet->vectors = (count + BLOCK_LANES - 1) / BLOCK_LANES;
    for (int i = 0; i < fleet->vectors * BLOCK_LANES; i++) {
        LegNoise noise = leg_noise_start(seed, first + (uint64_t)i);
        states[i] = noise.state;
        increments[i] = noise.increment;
    }
    size_t bytes = (size_t)fleet->vectors * sizeof(__m256i);
    memcpy(fleet->state, states, bytes);
    memcpy(fleet->increment, increments, bytes);
    memset(fleet->clock, 0, bytes);
    memset(fleet->penalty, 0, bytes);
}

// Returns the state of this leg, and stores that of the next.
AVX2 static inline __m256i advance(Fleet *fleet, int v) {
    __m256i state = fleet->state[v];
    __m256i product = _mm256_mullo_epi32(state, _mm256_set1_epi32(LEG_NOISE_STATE_MULTIPLIER));
    fleet->state[v] = _mm256_add_epi32(product, fleet->increment[v]);
    return state;
}

// leg_noise_next in two halves. As one, its chain of multiplications is longer than the processor
// can look ahead, and the loop runs at two thirds of the speed.
AVX2 static inline __m256i scramble(__m256i state) {
    __m256i shift = _mm256_add_epi32(_mm256_srli_epi32(state, 28), _mm256_set1_epi32(4));
    __m256i word = _mm256_xor_si256(_mm256_srlv_epi32(state, shift), state);
    return _mm256_mullo_epi32(word, _mm256_set1_epi32(LEG_NOISE_OUTPUT_MULTIPLIER));
}

AVX2 static inline __m256i noise_less_one(__m256i word) {
    word = _mm256_xor_si256(word, _mm256_srli_epi32(word, 22));
    __m256i hundred = _mm256_set1_epi32(100);
    __m256i even = _mm256_mul_epu32(word, hundred);
    __m256i odd = _mm256_mul_epu32(_mm256_shuffle_epi32(word, 0xf5), hundred);
    return _mm256_blend_epi32(_mm256_shuffle_epi32(even, 0xf5), odd, 0xaa);
}

AVX2 static void wait_all(Fleet *fleet, const Leg *leg) {
    __m256i opens = broadcast_ticks(leg->opens);
    for (int v = 0, vectors = fleet->vectors; v < vectors; v++) {
        advance(fleet, v);
        fleet->clock[v] = opens;
    }
}

// Returns whether any sample was late. Inlined, so that `may_be_late` is a constant.
AVX2 static inline __attribute__((always_inline)) bool travel_all(Fleet *fleet, const Leg *leg,
                                                                  bool may_be_late) {
    __m256i words[BLOCK_VECTORS];
    int vectors = fleet->vectors;
#pragma GCC unroll 4
    for (int v = 0; v < vectors; v++) {
        words[v] = scramble(advance(fleet, v));
    }
    __m256i distance = _mm256_set1_epi32(leg->distance);
    __m256i opens = broadcast_ticks(leg->opens);
    __m256i latest = _mm256_setzero_si256();
    bool short_leg = leg->distance <= INT16_MAX; // a 16-bit product takes half the time
#pragma GCC unroll 4
    for (int v = 0; v < vectors; v++) {
        __m256i noise = noise_less_one(words[v]);
        __m256i extra =
            short_leg ? _mm256_madd_epi16(noise, distance) : _mm256_mullo_epi32(noise, distance);
        __m256i arrival = _mm256_add_epi32(_mm256_add_epi32(fleet->clock[v], distance), extra);
        fleet->clock[v] = _mm256_max_epi32(arrival, opens);
        latest = may_be_late ? _mm256_max_epi32(latest, arrival) : latest;
    }
    return _mm256_movemask_epi8(_mm256_cmpgt_epi32(latest, broadcast_ticks(leg->closes))) != 0;
}

AVX2 static inline void add_prize_unless(double *rewards, __m128i late, __m256d prize) {
    __m256d earned = _mm256_andnot_pd(_mm256_castsi256_pd(_mm256_cvtepi32_epi64(late)), prize);
    _mm256_store_pd(rewards, _mm256_add_pd(_mm256_load_pd(rewards), earned));
}

// Waiting never passes the window's end, so the clock still tells who was late.
AVX2 static void judge_all(Fleet *fleet, const Leg *leg, double *rewards) {
    __m256i closes = broadcast_ticks(leg->closes);
    __m256d prize = _mm256_set1_pd(leg->prize);
    for (int v = 0, vectors = fleet->vectors; v < vectors; v++, rewards += BLOCK_LANES) {
        __m256i late = _mm256_cmpgt_epi32(fleet->clock[v], closes);
        fleet->penalty[v] = _mm256_add_epi32(fleet->penalty[v], late);
        add_prize_unless(rewards, _mm256_castsi256_si128(late), prize);
        add_prize_unless(rewards + 4, _mm256_extracti128_si256(late, 1), prize);
    }
}

AVX2 static void reward_all(const Fleet *fleet, Prize prize, double *rewards) {
    for (int i = 0, count = fleet->vectors * BLOCK_LANES; i < count; i++) {
        rewards[i] += prize;
    }
}

AVX2 static inline void store_as_doubles(double *values, __m256i vector) {
    _mm256_store_pd(values, _mm256_cvtepi32_pd(_mm256_castsi256_si128(vector)));
    _mm256_store_pd(values + 4, _mm256_cvtepi32_pd(_mm256_extracti128_si256(vector, 1)));
}

AVX2 static void finish_fleet(const Fleet *fleet, const Course *course, Block *block) {
    __m256i time_limit = broadcast_ticks(course->time_limit);
    __m256i fine = _mm256_set1_epi32(course->overtime_penalty);
    for (int v = 0, vectors = fleet->vectors; v < vectors; v++) {
        __m256i due = _mm256_and_si256(_mm256_cmpgt_epi32(fleet->clock[v], time_limit), fine);
        store_as_doubles(block->penalty + v * BLOCK_LANES,
                         _mm256_sub_epi32(fleet->penalty[v], due));
        store_as_doubles(block->ticks + v * BLOCK_LANES, fleet->clock[v]);
    }
}

// The latest that a leg can end, in whole units, from the latest that it can start.
static int64_t latest_end(const Leg *leg, int64_t start) {
    return start + leg->distance > leg->opens ? start + leg->distance : leg->opens;
}

AVX2 static void kernel_avx2(const Course *course, uint64_t seed, uint64_t first, int count,
                             Block *block) {
    Fleet fleet;
    start_fleet(&fleet, seed, first, count);
    memset(block->reward, 0, (size_t)fleet.vectors * BLOCK_LANES * sizeof(double));
    Prize common_reward = 0; // stands in for every sample's until the first is late
    bool any_late = false;
    int64_t latest = 0;
    for (const Leg *leg = course->legs; leg < course->legs + course->leg_count; leg++) {
        latest = latest_end(leg, latest);
        bool late = false;
        if (latest == leg->opens) {
            wait_all(&fleet, leg);
        } else if (latest <= leg->closes) {
            travel_all(&fleet, leg, false);
        } else {
            late = travel_all(&fleet, leg, true);
        }
        if (late && !any_late) {
            reward_all(&fleet, common_reward, block->reward);
            any_late = true;
        }
        if (late) {
            judge_all(&fleet, leg, block->reward);
        } else if (any_late) {
            reward_all(&fleet, leg->prize, block->reward);
        } else {
            common_reward += leg->prize;
        }
    }
    if (!any_late) {
        reward_all(&fleet, common_reward, block->reward);
    }
    finish_fleet(&fleet, course, block);
}

Kernel *kernel_vector(const Course *course) {
    int64_t latest = 0;
    for (int i = 0; i < course->leg_count; i++) {
        latest = latest_end(&course->legs[i], latest);
    }
    bool fits = latest * TICKS_PER_UNIT < INT32_MAX;
    return fits && __builtin_cpu_supports("avx2") ? kernel_avx2 : NULL;
}

#else

Kernel *kernel_vector(const Course *course) {
    (void)course;
    return NULL;
}

#endif
