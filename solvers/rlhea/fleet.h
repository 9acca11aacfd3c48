// The routes of a latency location routing solution, with the running sums that value any piece of
// a route in constant time.
//
// A route does not name its depot: it starts from whichever open one is nearest to its first
// customer, so every move also makes the best assignment of depots.
#pragma once

#include "base/arena.h"
#include "sim/llrp/instance.h"

typedef struct {
    double time;    // of arrival
    double latency; // the sum of the arrival times, this one included
    int64_t load;   // likewise
    int node;
} Call;

typedef struct {
    Call *calls; // Fleet.start, `length` customers, Fleet.end
    int length;
    int64_t excess;
    int64_t changed; // by Fleet.clock
} Trip;

typedef struct {
    int trip;
    int position; // from 1
} Whereabouts;

// The parts of a trip that moves exchange, named from one of its customers.
typedef enum {
    CUT_GAP_AFTER,
    CUT_NODE,
    CUT_ARC,
    CUT_TAIL,
    CUT_TAIL_AFTER,
    CUT_SHAPES,
} CutShape;

// All that the value of an exchange needs, of the part and of the hole that it leaves.
typedef struct {
    double duration;
    double latency; // if its first customer were reached at time 0
    double load;
    double room;   // the capacity that is left without it
    double leaves; // the time at `before`
    double
        forgone; // its customers' arrivals, and `rest` times that at `after`; -INFINITY for no cut
    int16_t before;
    int16_t first; // Fleet.end if it is empty
    int16_t last;
    int16_t after;
    int16_t count;
    int16_t rest; // the customers after it
} Cut;

typedef struct {
    const Llrp *instance;
    int customers;
    int start; // stands for the open depots
    int end;   // is no distance from anywhere
    int stride;
    double *distances; // among the customers, `start` and `end`

    int opened;  // as many as may be
    int *depots; // all candidates, as node indices, the open ones first
    int trip_count;
    Trip *trips;
    Whereabouts *where;    // by customer
    Cut *cuts[CUT_SHAPES]; // likewise
    int64_t clock;         // counts changes
    int *spare[2];         // each with room for all customers
} Fleet;

// Starts with empty routes.
MUST_USE bool fleet_init(Fleet *fleet, const Llrp *instance, Arena *arena, Error *error);

static inline double fleet_distance(const Fleet *fleet, int from, int to) {
    return fleet->distances[(size_t)from * fleet->stride + to];
}

static inline int64_t fleet_excess_of(const Fleet *fleet, int64_t load) {
    return load > fleet->instance->capacity ? load - fleet->instance->capacity : 0;
}

static inline const Call *trip_last(const Trip *trip) {
    return &trip->calls[trip->length];
}

// The change of a trip's latency, when `part` fills the hole that `hole` leaves.
static inline double cut_replacement(const Fleet *fleet, const Cut *hole, const Cut *part) {
    int last = part->count > 0 ? part->last : hole->before;
    double arrival = hole->leaves + fleet_distance(fleet, hole->before, part->first);
    double resumed = arrival + part->duration + fleet_distance(fleet, last, hole->after);
    return part->count * arrival + part->latency + hole->rest * resumed - hole->forgone;
}

// The excess of the two trips, after these parts of them are exchanged.
static inline double cut_excess(const Cut *a, const Cut *b) {
    double over_a = b->load - a->room;
    double over_b = a->load - b->room;
    return (over_a + fabs(over_a) + over_b + fabs(over_b)) / 2; // no branch to mispredict
}

void fleet_set_trip(Fleet *fleet, int trip, const int *customers, int count);

// Call it after changing the order of `depots`.
void fleet_open_depots(Fleet *fleet);

// The open depot that is nearest to a customer.
int fleet_depot_for(const Fleet *fleet, int customer);
