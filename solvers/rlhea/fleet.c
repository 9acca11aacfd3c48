#include "solvers/rlhea/fleet.h"

static int lesser(int a, int b) {
    return a < b ? a : b;
}

static inline Cut cut_of(const Fleet *fleet, const Trip *trip, int position, int count) {
    int rest = trip->length + 1 - position - count;
    if (rest < 0) {
        return (Cut){.forgone = -INFINITY};
    }
    const Call *before = &trip->calls[position - 1];
    const Call *last = before + count;
    double arrivals = last->latency - before->latency;
    int64_t load = last->load - before->load;
    return (Cut){
        .duration = count > 0 ? last->time - before[1].time : 0,
        .latency = arrivals - count * before[1].time,
        .load = (double)load,
        .room = (double)(fleet->instance->capacity - trip_last(trip)->load + load),
        .leaves = before->time,
        .forgone = arrivals + rest * last[1].time,
        .before = (int16_t)before->node,
        .first = (int16_t)(count > 0 ? before[1].node : fleet->end),
        .last = (int16_t)last->node,
        .after = (int16_t)last[1].node,
        .count = (int16_t)count,
        .rest = (int16_t)rest,
    };
}

static void cut_up(Fleet *fleet, const Trip *trip) {
    for (int i = 1; i <= trip->length; i++) {
        int node = trip->calls[i].node;
        fleet->cuts[CUT_GAP_AFTER][node] = cut_of(fleet, trip, i + 1, 0);
        fleet->cuts[CUT_NODE][node] = cut_of(fleet, trip, i, 1);
        fleet->cuts[CUT_ARC][node] = cut_of(fleet, trip, i, 2);
        fleet->cuts[CUT_TAIL][node] = cut_of(fleet, trip, i, trip->length + 1 - i);
        fleet->cuts[CUT_TAIL_AFTER][node] = cut_of(fleet, trip, i + 1, trip->length - i);
    }
}

static void retime(Fleet *fleet, int index) {
    Trip *trip = &fleet->trips[index];
    Call *calls = trip->calls;
    calls[0].node = fleet->start;
    for (int i = 1; i <= trip->length; i++) {
        int node = calls[i].node;
        double time = calls[i - 1].time + fleet_distance(fleet, calls[i - 1].node, node);
        calls[i] = (Call){time, calls[i - 1].latency + time,
                          calls[i - 1].load + fleet->instance->nodes[node].demand, node};
        fleet->where[node] = (Whereabouts){index, i};
    }
    calls[trip->length + 1] = calls[trip->length];
    calls[trip->length + 1].node = fleet->end;
    trip->excess = fleet_excess_of(fleet, trip_last(trip)->load);
    trip->changed = ++fleet->clock;
    cut_up(fleet, trip);
}

void fleet_set_trip(Fleet *fleet, int trip, const int *customers, int count) {
    fleet->trips[trip].length = count;
    for (int i = 0; i < count; i++) {
        fleet->trips[trip].calls[i + 1].node = customers[i];
    }
    retime(fleet, trip);
}

int fleet_depot_for(const Fleet *fleet, int customer) {
    int nearest = fleet->depots[0];
    double least = INFINITY;
    for (int i = 0; i < fleet->opened; i++) {
        double distance = llrp_distance(fleet->instance, fleet->depots[i], customer);
        if (distance < least || (distance == least && fleet->depots[i] < nearest)) {
            least = distance;
            nearest = fleet->depots[i];
        }
    }
    return nearest;
}

void fleet_open_depots(Fleet *fleet) {
    for (int c = 0; c < fleet->customers; c++) {
        double distance = llrp_distance(fleet->instance, fleet_depot_for(fleet, c), c);
        fleet->distances[(size_t)fleet->start * fleet->stride + c] = distance;
        fleet->distances[(size_t)c * fleet->stride + fleet->start] = distance;
    }
    for (int trip = 0; trip < fleet->trip_count; trip++) {
        retime(fleet, trip);
    }
}

bool fleet_init(Fleet *fleet, const Llrp *instance, Arena *arena, Error *error) {
    int n = instance->n_customers;
    size_t stride = (size_t)n + 2;
    int trips = lesser(instance->vehicles, n);
    *fleet = (Fleet){
        .instance = instance,
        .customers = n,
        .start = n,
        .end = n + 1,
        .stride = (int)stride,
        .distances = arena_allocate(arena, stride * stride, sizeof(double), error),
        .opened = lesser(instance->max_depots, instance->n_depots),
        .depots = arena_allocate(arena, instance->n_depots, sizeof(int), error),
        .trip_count = trips,
        .trips = arena_allocate(arena, trips, sizeof(Trip), error),
        .where = arena_allocate(arena, n, sizeof(Whereabouts), error),
        .spare = {arena_allocate(arena, n, sizeof(int), error),
                  arena_allocate(arena, n, sizeof(int), error)},
    };
    Call *calls = arena_allocate(arena, trips * stride, sizeof(Call), error);
    Cut *cuts = arena_allocate(arena, (size_t)n * CUT_SHAPES, sizeof(Cut), error);
    if (!cuts || !fleet->distances || !fleet->depots || !fleet->trips || !fleet->where ||
        !fleet->spare[0] || !fleet->spare[1] || !calls) {
        return false;
    }
    for (int from = 0; from < n; from++) {
        for (int to = 0; to < n; to++) {
            fleet->distances[from * stride + to] = llrp_distance(instance, from, to);
        }
    }
    for (int shape = 0; shape < CUT_SHAPES; shape++) {
        fleet->cuts[shape] = cuts + (size_t)shape * n;
    }
    for (int i = 0; i < instance->n_depots; i++) {
        fleet->depots[i] = n + i;
    }
    for (int trip = 0; trip < trips; trip++) {
        fleet->trips[trip].calls = calls + trip * stride;
    }
    fleet_open_depots(fleet);
    return true;
}
