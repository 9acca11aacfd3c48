#include "solvers/dqn_hh/novelty.h"

#include <cblas.h>
#include <math.h>

enum {
    MOST_COMPARED = 64, // of a bucket's states, the latest first
};

bool novelty_init(Novelty *novelty, int width, int hashes, int capacity, Pcg32 *rng, Arena *arena,
                  Error *error) {
    *novelty = (Novelty){
        .width = width,
        .hashes = hashes,
        .planes = arena_allocate(arena, (size_t)hashes * width, sizeof(float), error),
        .capacity = capacity,
        .states = arena_allocate(arena, capacity, sizeof(float *), error),
        .codes = arena_allocate(arena, capacity, sizeof(uint64_t), error),
        .earlier = arena_allocate(arena, capacity, sizeof(int), error),
        .latest = arena_allocate(arena, capacity, sizeof(int), error),
    };
    if (!novelty->planes || !novelty->states || !novelty->codes || !novelty->earlier ||
        !novelty->latest) {
        return false;
    }
    for (int i = 0; i < hashes * width; i++) {
        novelty->planes[i] = (float)pcg32_normal(rng);
    }
    novelty_clear(novelty);
    return true;
}

void novelty_clear(Novelty *novelty) {
    novelty->count = 0;
    memset(novelty->latest, -1, (size_t)novelty->capacity * sizeof(int));
}

static uint64_t code_of(const Novelty *novelty, const float *features) {
    float products[MOST_HASHES] = {0};
    cblas_sgemv(CblasRowMajor, CblasNoTrans, novelty->hashes, novelty->width, 1, novelty->planes,
                novelty->width, features, 1, 0, products, 1);
    uint64_t code = 0;
    for (int i = 0; i < novelty->hashes; i++) {
        code = code << 1 | (products[i] >= 0);
    }
    return code;
}

void novelty_visit(Novelty *novelty, const float *features) {
    int index = novelty->count++;
    novelty->states[index] = features;
    novelty->codes[index] = code_of(novelty, features);
    int *latest = &novelty->latest[novelty->codes[index] % (uint64_t)novelty->capacity];
    novelty->earlier[index] = *latest;
    *latest = index;
}

double novelty_distance(const Novelty *novelty, const float *features) {
    uint64_t code = code_of(novelty, features);
    double least = INFINITY;
    int index = novelty->latest[code % (uint64_t)novelty->capacity];
    for (int left = MOST_COMPARED; index >= 0 && left > 0;
         index = novelty->earlier[index], left--) {
        if (novelty->codes[index] == code) {
            float squares = 0;
            for (int i = 0; i < novelty->width && squares < least; i++) {
                float difference = features[i] - novelty->states[index][i];
                squares += difference * difference;
            }
            least = fmin(least, squares);
        }
    }
    return sqrt(least);
}
