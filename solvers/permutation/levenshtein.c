#include "solvers/permutation/levenshtein.h"

#include "solvers/permutation/permutation.h"

#include <stdint.h>

enum {
    WORD_BITS = 64,
};

static int least(int a, int b) {
    return a < b ? a : b;
}

int levenshtein_plain(Route a, Route b) {
    int row[PERMUTATION_MAX_SIZE + 2];
    permutation_identity(row, b.length + 1);
    for (int i = 0; i < a.length; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < b.length; j++) {
            int substituted = diagonal + (a.nodes[i] != b.nodes[j]);
            diagonal = row[j + 1];
            row[j + 1] = least(substituted, least(row[j], diagonal) + 1);
        }
    }
    return row[b.length];
}

// Myers' method: a column of the table is two words, which mark where it rises and where it falls.
// Bit i of places[node] says that the first route has this node at position i.
static int bit_parallel(const uint64_t *places, int length, Route other) {
    uint64_t rises = UINT64_MAX;
    uint64_t falls = 0;
    for (int j = 0; j < other.length; j++) {
        uint64_t matches = places[other.nodes[j]] | falls;
        uint64_t level = (((matches & rises) + rises) ^ rises) | matches;
        uint64_t grows = (falls | ~(level | rises)) << 1 | 1;
        uint64_t shrinks = (rises & level) << 1;
        rises = shrinks | ~(level | grows);
        falls = grows & level;
    }
    uint64_t used = UINT64_MAX >> (WORD_BITS - length);
    return other.length + __builtin_popcountll(rises & used) - __builtin_popcountll(falls & used);
}

void levenshtein_row(Route route, const Route *others, int count, double *distances) {
    if (route.length < 1 || route.length > WORD_BITS) {
        for (int i = 0; i < count; i++) {
            distances[i] = levenshtein_plain(route, others[i]);
        }
        return;
    }
    uint64_t places[PERMUTATION_MAX_SIZE + 1] = {0};
    for (int i = 0; i < route.length; i++) {
        places[route.nodes[i]] |= UINT64_C(1) << i;
    }
    for (int i = 0; i < count; i++) {
        distances[i] = bit_parallel(places, route.length, others[i]);
    }
}
