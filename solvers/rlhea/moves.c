#include "solvers/rlhea/moves.h"

#include "solvers/permutation/permutation.h"

// A vehicle on a route that is being pieced together.
typedef struct {
    double time;
    double latency;
    int node;
} Walk;

static inline Walk walk_to(const Call *call) {
    return (Walk){call->time, call->latency, call->node};
}

// Every arrival in the piece moves by the same time.
static inline Walk walk_on(const Fleet *fleet, Walk walk, const Call *first, int count) {
    if (count == 0) {
        return walk;
    }
    const Call *last = first + count - 1;
    double delay = walk.time + fleet_distance(fleet, walk.node, first->node) - first->time;
    return (Walk){last->time + delay,
                  walk.latency + (last->latency - first[-1].latency) + count * delay, last->node};
}

static inline Walk walk_back(const Fleet *fleet, Walk walk, const Call *first, int count) {
    const Call *last = first + count - 1;
    double mirror = walk.time + fleet_distance(fleet, walk.node, last->node) + last->time;
    return (Walk){mirror - first->time,
                  walk.latency + count * mirror - (last->latency - first[-1].latency), first->node};
}

// Goes on from `position` to the trip's end, and returns the change of the trip's latency.
static inline double walk_home(const Fleet *fleet, Walk walk, const Trip *trip, int position) {
    const Call *next = &trip->calls[position];
    double delay = walk.time + fleet_distance(fleet, walk.node, next->node) - next->time;
    return walk.latency - next[-1].latency + (trip->length + 1 - position) * delay;
}

static inline const Call *first_of(const Fleet *fleet, Stretch stretch) {
    return &fleet->trips[stretch.trip].calls[stretch.first];
}

static inline int64_t load_of(const Fleet *fleet, Stretch stretch) {
    const Call *before = first_of(fleet, stretch) - 1;
    return before[stretch.count].load - before->load;
}

// The change of the penalty, when a load passes from trip a to trip b.
static inline double shift_load(const Mover *mover, int a, int b, int64_t load) {
    const Fleet *fleet = mover->fleet;
    const Trip *from = &fleet->trips[a];
    const Trip *to = &fleet->trips[b];
    int64_t excess = fleet_excess_of(fleet, trip_last(from)->load - load) +
                     fleet_excess_of(fleet, trip_last(to)->load + load);
    return mover->penalty * (double)(excess - from->excess - to->excess);
}

static inline double replacement(const Fleet *fleet, Stretch old, Stretch new) {
    Walk walk = walk_on(fleet, walk_to(first_of(fleet, old) - 1), first_of(fleet, new), new.count);
    return walk_home(fleet, walk, &fleet->trips[old.trip], old.first + old.count);
}

// Appends the trip's customers from position `from` up to, but not including, `to`.
static int *append(int *out, const Trip *trip, int from, int to) {
    for (int i = from; i < to; i++) {
        *out++ = trip->calls[i].node;
    }
    return out;
}

static int write_replacement(const Fleet *fleet, Stretch old, Stretch new, int *customers) {
    const Trip *trip = &fleet->trips[old.trip];
    int *out = append(customers, trip, 1, old.first);
    out = append(out, &fleet->trips[new.trip], new.first, new.first + new.count);
    return (int)(append(out, trip, old.first + old.count, trip->length + 1) - customers);
}

static double exchange_within(const Mover *mover, Stretch early, Stretch late) {
    Fleet *fleet = mover->fleet;
    const Trip *trip = &fleet->trips[early.trip];
    int gap = early.first + early.count;
    if (gap > late.first) {
        return INFINITY;
    }
    Walk walk = walk_to(&trip->calls[early.first - 1]);
    walk = walk_on(fleet, walk, &trip->calls[late.first], late.count);
    walk = walk_on(fleet, walk, &trip->calls[gap], late.first - gap);
    walk = walk_on(fleet, walk, &trip->calls[early.first], early.count);
    double change = walk_home(fleet, walk, trip, late.first + late.count);
    if (change < mover->threshold) {
        int *out = append(fleet->spare[0], trip, 1, early.first);
        out = append(out, trip, late.first, late.first + late.count);
        out = append(out, trip, gap, late.first);
        out = append(out, trip, early.first, gap);
        append(out, trip, late.first + late.count, trip->length + 1);
        fleet_set_trip(fleet, early.trip, fleet->spare[0], trip->length);
    }
    return change;
}

double move_exchange(const Mover *mover, Stretch a, Stretch b) {
    Fleet *fleet = mover->fleet;
    if (a.first + a.count > fleet->trips[a.trip].length + 1 ||
        b.first + b.count > fleet->trips[b.trip].length + 1) {
        return INFINITY;
    }
    if (a.trip == b.trip) {
        return a.first < b.first ? exchange_within(mover, a, b) : exchange_within(mover, b, a);
    }
    double change = replacement(fleet, a, b) + replacement(fleet, b, a) +
                    shift_load(mover, a.trip, b.trip, load_of(fleet, a) - load_of(fleet, b));
    if (change < mover->threshold) {
        int length_a = write_replacement(fleet, a, b, fleet->spare[0]);
        int length_b = write_replacement(fleet, b, a, fleet->spare[1]);
        fleet_set_trip(fleet, a.trip, fleet->spare[0], length_a);
        fleet_set_trip(fleet, b.trip, fleet->spare[1], length_b);
    }
    return change;
}

double move_reverse(const Mover *mover, Stretch stretch) {
    if (stretch.count < 2) {
        return INFINITY;
    }
    Fleet *fleet = mover->fleet;
    const Trip *trip = &fleet->trips[stretch.trip];
    const Call *first = first_of(fleet, stretch);
    Walk walk = walk_back(fleet, walk_to(first - 1), first, stretch.count);
    double change = walk_home(fleet, walk, trip, stretch.first + stretch.count);
    if (change < mover->threshold) {
        append(fleet->spare[0], trip, 1, trip->length + 1);
        permutation_reverse(fleet->spare[0], stretch.first - 1, stretch.first + stretch.count - 2);
        fleet_set_trip(fleet, stretch.trip, fleet->spare[0], trip->length);
    }
    return change;
}

typedef struct {
    double change;
    int position; // that the newcomer has afterwards
} Substitution;

// The best place for `newcomer` on the trip that the customer at `leaver` has left.
static Substitution best_substitution(const Fleet *fleet, Whereabouts leaver, int newcomer) {
    const Trip *trip = &fleet->trips[leaver.trip];
    const Call *calls = trip->calls;
    const Call *gone = &calls[leaver.position];
    const double *row = &fleet->distances[(size_t)newcomer * fleet->stride];
    double delay =
        gone[-1].time + fleet_distance(fleet, gone[-1].node, gone[1].node) - gone[1].time;
    Substitution best = {INFINITY, 0};
    double time = 0; // at the call before the place
    double leg_in = row[fleet->start];
    for (int place = 1; place <= trip->length; place++) {
        bool past = place >= leaver.position;
        const Call *next = &calls[place + past];
        double next_time = next->time + (past ? delay : 0);
        double arrival = time + leg_in;
        leg_in = row[next->node];
        double change = arrival + (trip->length - place) * (arrival + leg_in - next_time);
        best = change < best.change ? (Substitution){change, place} : best;
        time = next_time;
    }
    best.change += (trip->length - leaver.position) * delay - gone->time;
    return best;
}

static void substitute(Fleet *fleet, Whereabouts leaver, int newcomer, int position) {
    const Trip *trip = &fleet->trips[leaver.trip];
    append(fleet->spare[0], trip, 1, trip->length + 1);
    fleet->spare[0][leaver.position - 1] = newcomer;
    permutation_move(fleet->spare[0], leaver.position - 1, position - 1);
    fleet_set_trip(fleet, leaver.trip, fleet->spare[0], trip->length);
}

double move_swap_star(const Mover *mover, Whereabouts a, Whereabouts b) {
    if (a.trip == b.trip) {
        return INFINITY;
    }
    Fleet *fleet = mover->fleet;
    int u = fleet->trips[a.trip].calls[a.position].node;
    int v = fleet->trips[b.trip].calls[b.position].node;
    const LlrpNode *nodes = fleet->instance->nodes;
    Substitution in_a = best_substitution(fleet, a, v);
    Substitution in_b = best_substitution(fleet, b, u);
    double change = in_a.change + in_b.change +
                    shift_load(mover, a.trip, b.trip, nodes[u].demand - nodes[v].demand);
    if (change < mover->threshold) {
        substitute(fleet, a, v, in_a.position);
        substitute(fleet, b, u, in_b.position);
    }
    return change;
}
