// Each customer names the edge that enters it. If the child takes B's edge into c, from p, then it
// must also give up A's edge out of p, and so take B's edge into the customer at its end. Those
// ties cut the differing edges into AB-sequences.
#include "solvers/rlhea/crossover.h"

#include <math.h>

enum {
    NONE = -1,
};

bool edge_assembly_init(EdgeAssembly *eax, const RlheaSide *side, Pcg32 *rng, Arena *arena,
                        Error *error) {
    size_t n = (size_t)side->customers;
    int *block = arena_allocate(arena, 5 * n, sizeof(int), error);
    bool *marked = arena_allocate(arena, n, sizeof(bool), error);
    if (!block || !marked) {
        return false;
    }
    *eax = (EdgeAssembly){side,          rng,           block,         block + n,
                          block + 2 * n, block + 3 * n, block + 4 * n, marked};
    return true;
}

static void find_successors(int *next, const int *links, int n) {
    memset(next, NONE, (size_t)n * sizeof *next);
    for (int c = 0; c < n; c++) {
        if (links[c] < n) {
            next[links[c]] = c;
        }
    }
}

static int sequence_of(EdgeAssembly *eax, int customer) {
    int *above = eax->sequence;
    while (above[customer] != customer) {
        customer = above[customer] = above[above[customer]];
    }
    return customer;
}

static void tie(EdgeAssembly *eax, int a, int b) {
    eax->sequence[sequence_of(eax, a)] = sequence_of(eax, b);
}

// At the depot, a sequence may go on by any edge of the other parent.
static void tie_at_random(EdgeAssembly *eax, int count_a, int count_b) {
    pcg32_shuffle(eax->rng, eax->only_a, count_a);
    for (int i = 0; i < count_a && i < count_b; i++) {
        tie(eax, eax->only_a[i], eax->only_b[i]);
    }
}

static void find_sequences(EdgeAssembly *eax, const int *a, const int *b) {
    int n = eax->side->customers;
    find_successors(eax->next, a, n);
    find_successors(eax->next_b, b, n);
    int starts[2] = {0, 0};
    for (int c = 0; c < n; c++) {
        eax->sequence[c] = c;
        if (a[c] >= n && b[c] < n) {
            eax->only_a[starts[0]++] = c;
        } else if (b[c] >= n && a[c] < n) {
            eax->only_b[starts[1]++] = c;
        }
    }
    tie_at_random(eax, starts[0], starts[1]);
    int ends[2] = {0, 0};
    for (int c = 0; c < n; c++) {
        if (eax->next[c] != NONE && eax->next_b[c] != NONE) {
            tie(eax, eax->next[c], eax->next_b[c]);
        } else if (eax->next[c] != NONE) {
            eax->only_a[ends[0]++] = eax->next[c];
        } else if (eax->next_b[c] != NONE) {
            eax->only_b[ends[1]++] = eax->next_b[c];
        }
    }
    tie_at_random(eax, ends[0], ends[1]);
}

// Marks the sequences that pass through a customer, by its edges in or out.
static void mark_sequences_at(EdgeAssembly *eax, int node) {
    if (node < eax->side->customers) {
        int next = eax->next[node] != NONE ? eax->next[node] : eax->next_b[node];
        eax->marked[sequence_of(eax, node)] = true;
        eax->marked[sequence_of(eax, next != NONE ? next : node)] = true;
    }
}

// Takes a random sequence, and those that share a customer with it.
static void apply_e_set(EdgeAssembly *eax, int *child, const int *other) {
    int n = eax->side->customers;
    int count = 0;
    for (int c = 0; c < n; c++) {
        eax->marked[c] = false;
        if (child[c] != other[c] && sequence_of(eax, c) == c) {
            eax->only_a[count++] = c;
        }
    }
    if (count == 0) {
        return;
    }
    int central = eax->only_a[pcg32_below(eax->rng, count)];
    for (int c = 0; c < n; c++) {
        if (sequence_of(eax, c) == central) {
            mark_sequences_at(eax, c);
            mark_sequences_at(eax, child[c]);
            mark_sequences_at(eax, other[c]);
        }
    }
    for (int c = 0; c < n; c++) {
        child[c] = eax->marked[sequence_of(eax, c)] ? other[c] : child[c];
    }
}

// Marks the customers that are on routes. A route too many is closed into a subtour.
static void mark_routes(EdgeAssembly *eax, int *child) {
    int n = eax->side->customers;
    int routes = 0;
    memset(eax->marked, 0, (size_t)n);
    for (int first = 0; first < n; first++) {
        if (child[first] < n) {
            continue;
        }
        bool kept = routes++ < eax->side->most_routes;
        int last = first;
        for (int c = first; c != NONE; c = eax->next[c]) {
            eax->marked[c] = kept;
            last = c;
        }
        if (!kept) {
            child[first] = last;
            eax->next[last] = first;
        }
    }
}

// The cheapest 2-opt* between the subtour and a route: the route goes from `host` to `entry`, round
// the subtour, and on. Where there is no route, the subtour becomes one.
static void join_subtour(EdgeAssembly *eax, int *child, int member) {
    const RlheaSide *side = eax->side;
    double least = INFINITY;
    int host = side->customers;
    int entry = member;
    int c = member;
    do {
        double saved = side->distance(side, child[c], c);
        for (int at = 0; at < side->customers; at++) {
            if (!eax->marked[at]) {
                continue;
            }
            int next = eax->next[at];
            double cost = side->distance(side, at, c) - saved;
            if (next != NONE) {
                cost += side->distance(side, child[c], next) - side->distance(side, at, next);
            }
            if (cost < least) {
                least = cost;
                host = at;
                entry = c;
            }
        }
    } while ((c = eax->next[c]) != member);
    for (; !eax->marked[c]; c = eax->next[c]) {
        eax->marked[c] = true;
    }
    int last = child[entry];
    int after = host < side->customers ? eax->next[host] : NONE;
    child[entry] = host;
    eax->next[last] = after;
    if (host < side->customers) {
        eax->next[host] = entry;
    }
    if (after != NONE) {
        child[after] = last;
    }
}

void edge_assembly_cross(EdgeAssembly *eax, int *child, const int *other) {
    int n = eax->side->customers;
    find_sequences(eax, child, other);
    apply_e_set(eax, child, other);
    find_successors(eax->next, child, n);
    mark_routes(eax, child);
    for (int c = 0; c < n; c++) {
        if (!eax->marked[c] && child[c] != c) {
            join_subtour(eax, child, c);
        }
    }
}
