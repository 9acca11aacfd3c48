#include "solvers/rlhea/neighbourhoods.h"

#include "solvers/permutation/permutation.h"
#include "solvers/rlhea/settings.h"

// The bit of a Pending for the moves that have no partner.
#define ALONE (UINT32_C(1) << MOST_NEIGHBOURS)

static void find_admirers(Neighbourhoods *search, int n) {
    int *first = search->first_admirer;
    for (int i = 0; i < n * search->width; i++) {
        first[search->nearest[i]]++;
    }
    for (int c = 0; c < n; c++) {
        first[c + 1] += first[c];
    }
    for (int i = 0; i < n * search->width; i++) {
        search->admirers[--first[search->nearest[i]]] =
            (Admirer){i / search->width, UINT32_C(1) << (i % search->width)};
    }
}

bool neighbourhoods_init(Neighbourhoods *search, Fleet *fleet, int width, double epsilon,
                         Arena *arena, Error *error) {
    int n = fleet->customers;
    width = width < n ? width : n - 1;
    *search = (Neighbourhoods){
        .mover = {fleet, 0, -epsilon},
        .width = width,
        .nearest = arena_allocate(arena, (size_t)n * width, sizeof(int), error),
        .admirers = arena_allocate(arena, (size_t)n * width, sizeof(Admirer), error),
        .first_admirer = arena_allocate(arena, (size_t)n + 1, sizeof(int), error),
        .order = arena_allocate(arena, n, sizeof(int), error),
        .pending = arena_allocate(arena, n, sizeof(Pending), error),
    };
    if (!search->nearest || !search->admirers || !search->first_admirer || !search->order ||
        !search->pending) {
        return false;
    }
    for (int c = 0; c < n; c++) {
        permutation_identity(search->order, n);
        permutation_swap(search->order, c, n - 1);
        permutation_sort(search->order, n - 1, &fleet->distances[(size_t)c * fleet->stride]);
        memcpy(search->nearest + (size_t)c * width, search->order, (size_t)width * sizeof(int));
    }
    find_admirers(search, n);
    return true;
}

void neighbourhoods_reopen(Neighbourhoods *search) {
    search->noted = 0;
}

static void add_pending(Pending *pending, uint32_t bits) {
    for (size_t i = 0; i < COUNT_OF(pending->bits); i++) {
        pending->bits[i] |= bits;
    }
}

static void note_change(Neighbourhoods *search, const Trip *trip) {
    for (int position = 1; position <= trip->length; position++) {
        int c = trip->calls[position].node;
        add_pending(&search->pending[c], ALONE | ((UINT32_C(1) << search->width) - 1));
        for (int i = search->first_admirer[c], end = search->first_admirer[c + 1]; i < end; i++) {
            add_pending(&search->pending[search->admirers[i].customer], search->admirers[i].bit);
        }
    }
}

static Stretch run_at(Whereabouts at, int count) {
    return (Stretch){at.trip, at.position, count};
}

static Stretch gap_after(Whereabouts at) {
    return (Stretch){at.trip, at.position + 1, 0};
}

static Stretch tail_from(const Fleet *fleet, int trip, int position) {
    return (Stretch){trip, position, fleet->trips[trip].length + 1 - position};
}

static double lesser(double a, double b) {
    return a < b ? a : b;
}

static double relocate(const Mover *mover, Stretch moved, Whereabouts v) {
    double change = move_exchange(mover, moved, gap_after(v));
    if (change >= mover->threshold && v.position == 1) {
        change = lesser(change, move_exchange(mover, moved, run_at(v, 0)));
    }
    return change;
}

// Makes v follow u, or within a trip whichever is later follow the other.
static double two_opt(const Mover *mover, Whereabouts u, Whereabouts v) {
    if (u.trip != v.trip) {
        return move_exchange(mover, tail_from(mover->fleet, u.trip, u.position + 1),
                             tail_from(mover->fleet, v.trip, v.position));
    }
    return u.position < v.position
               ? move_reverse(mover, (Stretch){u.trip, u.position + 1, v.position - u.position})
               : move_reverse(mover, (Stretch){u.trip, v.position, u.position - v.position});
}

static double try_pair(const Mover *mover, Neighbourhood kind, Whereabouts u, Whereabouts v) {
    switch (kind) {
    case RELOCATE:
        return relocate(mover, run_at(u, 1), v);
    case SWAP:
        return move_exchange(mover, run_at(u, 1), run_at(v, 1));
    case TWO_OPT:
        return two_opt(mover, u, v);
    case RELOCATE_ARC:
        return relocate(mover, run_at(u, 2), v);
    case SWAP_NODE_AND_ARC:
        return move_exchange(mover, run_at(u, 2), run_at(v, 1));
    case SWAP_ARCS:
        return move_exchange(mover, run_at(u, 2), run_at(v, 2));
    case SWAP_STAR:
        break;
    }
    return move_swap_star(mover, u, v);
}

// The moves that have a depot for a partner: into an idle vehicle, or to an end of u's own trip.
static double try_alone(const Mover *mover, Neighbourhood kind, Whereabouts u, int idle) {
    Stretch tail = tail_from(mover->fleet, u.trip, u.position);
    double change = INFINITY;
    if (idle >= 0 && (kind == RELOCATE || kind == TWO_OPT)) {
        change = move_exchange(mover, kind == TWO_OPT ? tail : run_at(u, 1), (Stretch){idle, 1, 0});
    }
    if (kind == TWO_OPT && change >= mover->threshold) {
        change = lesser(change, move_reverse(mover, tail));
    }
    if (kind == TWO_OPT && change >= mover->threshold) {
        change = lesser(change, move_reverse(mover, (Stretch){u.trip, 1, u.position}));
    }
    return change;
}

// The parts of u's and v's trips that each neighbourhood exchanges.
static const CutShape shapes[SWAP_STAR][2] = {
    [RELOCATE] = {CUT_NODE, CUT_GAP_AFTER},    [SWAP] = {CUT_NODE, CUT_NODE},
    [TWO_OPT] = {CUT_TAIL_AFTER, CUT_TAIL},    [RELOCATE_ARC] = {CUT_ARC, CUT_GAP_AFTER},
    [SWAP_NODE_AND_ARC] = {CUT_ARC, CUT_NODE}, [SWAP_ARCS] = {CUT_ARC, CUT_ARC},
};

// The inner loop of the whole search: it values the exchanges with partners on other trips from
// their cuts alone, and makes the best.
static double try_strangers(const Mover *mover, Neighbourhood kind, int customer,
                            const int *partners, int count) {
    const Fleet *fleet = mover->fleet;
    const Cut own = fleet->cuts[shapes[kind][0]][customer];
    const Cut *cuts = fleet->cuts[shapes[kind][1]];
    Whereabouts u = fleet->where[customer];
    double least = INFINITY;
    int best = 0;
    for (int i = 0; isfinite(own.forgone) && i < count; i++) {
        const Cut *other = &cuts[partners[i]];
        double excess = (double)(fleet->trips[u.trip].excess +
                                 fleet->trips[fleet->where[partners[i]].trip].excess);
        double change = cut_replacement(fleet, &own, other) + cut_replacement(fleet, other, &own) +
                        mover->penalty * (cut_excess(&own, other) - excess);
        best = change < least ? partners[i] : best;
        least = lesser(change, least);
    }
    return least < mover->threshold ? try_pair(mover, kind, u, fleet->where[best]) : least;
}

static double try_customer(Neighbourhoods *search, Neighbourhood kind, int customer, int idle) {
    const Mover *mover = &search->mover;
    const Fleet *fleet = mover->fleet;
    const int *nearest = search->nearest + (size_t)customer * search->width;
    uint32_t pending = search->pending[customer].bits[kind];
    search->pending[customer].bits[kind] = 0;
    Whereabouts u = fleet->where[customer];
    int strangers[MOST_NEIGHBOURS];
    int others[MOST_NEIGHBOURS]; // for whom the cuts do not tell the whole story
    int counts[2] = {0, 0};
    // Swap* is for routes that overlap, which only the nearest neighbours show.
    int width = kind == SWAP_STAR ? (search->width + 1) / 2 : search->width;
    bool relocating = kind == RELOCATE || kind == RELOCATE_ARC;
    for (uint32_t bits = pending & ((UINT32_C(1) << width) - 1); bits; bits &= bits - 1) {
        int partner = nearest[__builtin_ctz(bits)];
        Whereabouts v = fleet->where[partner];
        bool plain = (v.trip != u.trip) & (kind != SWAP_STAR) & !(relocating & (v.position == 1));
        strangers[counts[0]] = others[counts[1]] = partner;
        counts[0] += plain;
        counts[1] += !plain;
    }
    double least =
        counts[0] ? try_strangers(mover, kind, customer, strangers, counts[0]) : INFINITY;
    for (int i = 0; i < counts[1] && least >= mover->threshold; i++) {
        least = lesser(least, try_pair(mover, kind, u, fleet->where[others[i]]));
    }
    if (least >= mover->threshold && (pending & ALONE || idle >= 0)) {
        least = lesser(least, try_alone(mover, kind, u, idle));
    }
    return least;
}

double neighbourhoods_explore(Neighbourhoods *search, Neighbourhood kind, double penalty) {
    const Fleet *fleet = search->mover.fleet;
    int idle = -1;
    for (int i = 0; i < fleet->trip_count; i++) {
        const Trip *trip = &fleet->trips[i];
        idle = trip->length == 0 ? i : idle;
        if (trip->changed > search->noted ||
            (trip->excess > 0 && penalty > search->mover.penalty)) {
            note_change(search, trip);
        }
    }
    search->noted = fleet->clock;
    search->mover.penalty = penalty;
    double least = INFINITY;
    int turn = search->turn[kind];
    for (int i = 0; i < fleet->customers && least >= search->mover.threshold; i++) {
        turn = turn + 1 == fleet->customers ? 0 : turn + 1;
        int customer = search->order[turn];
        if (search->pending[customer].bits[kind] || idle >= 0) {
            least = lesser(least, try_customer(search, kind, customer, idle));
        }
    }
    search->turn[kind] = turn;
    return isfinite(least) ? least : 0;
}
