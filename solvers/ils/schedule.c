#include "solvers/ils/schedule.h"

#include <stdlib.h>

static OptwTime travel(const IlsSchedule *schedule, int from, int to) {
    return schedule->travel[(size_t)from * schedule->instance->base.n_nodes + to];
}

// Makes every visit as early as it can be, and finds how late each may become.
static void retime(IlsSchedule *schedule) {
    const OptwNode *nodes = schedule->instance->nodes;
    IlsVisit *visits = schedule->visits;
    int end = schedule->length + 1;
    visits[0] = (IlsVisit){.leaves = nodes[0].opens};
    visits[end] = (IlsVisit){.latest_arrival = nodes[0].closes};
    schedule->score = 0;
    for (int i = 1; i <= end; i++) {
        const OptwNode *node = &nodes[visits[i].node];
        visits[i].arrival =
            visits[i - 1].leaves + travel(schedule, visits[i - 1].node, visits[i].node);
        visits[i].leaves = optw_visit_start(node, visits[i].arrival) + node->duration;
        schedule->score += node->score;
    }
    for (int i = end - 1; i > 0; i--) {
        const OptwNode *node = &nodes[visits[i].node];
        OptwTime latest = visits[i + 1].latest_arrival -
                          travel(schedule, visits[i].node, visits[i + 1].node) - node->duration;
        visits[i].latest_arrival = latest < node->closes ? latest : node->closes;
    }
}

bool ils_schedule_init(IlsSchedule *schedule, const Optw *instance, Error *error) {
    size_t n = (size_t)instance->base.n_nodes;
    *schedule = (IlsSchedule){.instance = instance,
                              .travel = optw_travel_matrix(instance, error),
                              .visits = allocate(n + 1, sizeof(IlsVisit), error),
                              .visited = allocate(n, sizeof(bool), error)};
    if (!schedule->travel || !schedule->visits || !schedule->visited) {
        return false;
    }
    retime(schedule);
    return true;
}

void ils_schedule_free(IlsSchedule *schedule) {
    free(schedule->travel);
    free(schedule->visits);
    free(schedule->visited);
}

// The first position whose visit may be reached at `time` or later. Those limits never fall.
static int first_with_room(const IlsSchedule *schedule, OptwTime time) {
    int low = 1;
    for (int count = schedule->length + 1; count > 1; count -= count / 2) {
        low += schedule->visits[low + count / 2 - 1].latest_arrival < time ? count / 2 : 0;
    }
    return low;
}

IlsInsertion ils_cheapest_insertion(const IlsSchedule *schedule, int node) {
    const OptwNode *added = &schedule->instance->nodes[node];
    IlsInsertion best = {.shift = INT64_MAX};
    for (int position = first_with_room(schedule, added->opens + added->duration);
         position <= schedule->length + 1; position++) {
        const IlsVisit *before = &schedule->visits[position - 1];
        const IlsVisit *after = &schedule->visits[position];
        if (before->leaves > added->closes) {
            break;
        }
        // Travel times are symmetric, and one row of them stays in the cache.
        OptwTime start =
            optw_visit_start(added, before->leaves + travel(schedule, node, before->node));
        OptwTime arrival = start + added->duration + travel(schedule, node, after->node);
        if (start <= added->closes && arrival <= after->latest_arrival &&
            arrival - after->arrival < best.shift) {
            best = (IlsInsertion){position, arrival - after->arrival};
        }
    }
    return best;
}

void ils_insert(IlsSchedule *schedule, int node, int position) {
    IlsVisit *slot = &schedule->visits[position];
    memmove(slot + 1, slot, (size_t)(schedule->length + 1 - position) * sizeof *slot);
    slot->node = node;
    schedule->length++;
    schedule->visited[node] = true;
    retime(schedule);
}

static void close_gaps(IlsSchedule *schedule) {
    int kept = 0;
    for (int i = 1; i <= schedule->length; i++) {
        if (schedule->visited[schedule->visits[i].node]) {
            schedule->visits[++kept] = schedule->visits[i];
        }
    }
    schedule->length = kept;
    retime(schedule);
}

// The position of the first late visit, where the last one answers for a late return; or 0.
static int first_late(const IlsSchedule *schedule) {
    for (int i = 1; i <= schedule->length + 1; i++) {
        const IlsVisit *visit = &schedule->visits[i];
        if (visit->arrival > schedule->instance->nodes[visit->node].closes) {
            return i <= schedule->length ? i : schedule->length;
        }
    }
    return 0;
}

void ils_remove(IlsSchedule *schedule, int position, int count) {
    for (int i = 0; i < count && i < schedule->length; i++) {
        schedule->visited[schedule->visits[1 + (position - 1 + i) % schedule->length].node] = false;
    }
    close_gaps(schedule);
    // Distances are cut down, so a short cut can be longer than the way round.
    for (int late = first_late(schedule); late; late = first_late(schedule)) {
        schedule->visited[schedule->visits[late].node] = false;
        close_gaps(schedule);
    }
}
