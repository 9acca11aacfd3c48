#include "solvers/windows/timetable.h"

#include <stdlib.h>

static OptwTime excess(OptwTime time, OptwTime limit) {
    return time > limit ? time - limit : 0;
}

// Takes a vehicle that leaves `stop` on to the next node.
static inline void advance(const Timetable *table, TimetableStop *stop, int next) {
    const OptwNode *node = &table->instance->nodes[next];
    OptwTime leg = timetable_travel(table, stop->node, next);
    OptwTime late = excess(stop->leaves + leg, node->closes);
    stop->node = next;
    stop->leaves = optw_visit_start(node, stop->leaves + leg - late) + node->duration;
    stop->so_far.score += node->score;
    stop->so_far.travel += leg;
    stop->so_far.lateness += late;
}

static void retime(Timetable *table) {
    const OptwNode *nodes = table->instance->nodes;
    TimetableStop *stops = table->stops;
    int end = table->length + 1;
    TimetableStop vehicle = stops[0] = (TimetableStop){.leaves = nodes[0].opens};
    stops[end].node = 0;
    memset(table->visited, 0, (size_t)table->instance->base.n_nodes);
    for (int i = 1; i <= end; i++) {
        advance(table, &vehicle, stops[i].node);
        stops[i] = vehicle;
        table->visited[vehicle.node] = true;
    }
    stops[end].latest = nodes[0].closes;
    for (int i = end - 1; i > 0; i--) {
        const OptwNode *node = &nodes[stops[i].node];
        OptwTime latest = stops[i + 1].latest - node->duration -
                          timetable_travel(table, stops[i].node, stops[i + 1].node);
        stops[i].latest = optw_visit_start(node, latest - excess(latest, node->closes));
        stops[i].late_later = stops[i + 1].late_later + excess(node->opens, latest);
    }
}

bool timetable_init(Timetable *table, const Optw *instance, Arena *arena, Error *error) {
    size_t n = (size_t)instance->base.n_nodes;
    *table = (Timetable){
        .instance = instance,
        .travel = arena_own(arena, optw_travel_matrix(instance, error), free, error),
        .stops = arena_allocate(arena, n + 1, sizeof(TimetableStop), error),
        .visited = arena_allocate(arena, n, sizeof(bool), error),
    };
    if (!table->travel || !table->stops || !table->visited) {
        return false;
    }
    retime(table);
    return true;
}

void timetable_load(Timetable *table, const int *customers, int count) {
    table->length = count;
    for (int i = 0; i < count; i++) {
        table->stops[i + 1].node = customers[i];
    }
    retime(table);
}

int timetable_save(const Timetable *table, int *customers) {
    for (int i = 0; i < table->length; i++) {
        customers[i] = table->stops[i + 1].node;
    }
    return table->length;
}

Tally timetable_try(const Timetable *table, const Splice *splice) {
    TimetableStop vehicle = table->stops[splice->from - 1];
    for (int i = 0; i < splice->count; i++) {
        advance(table, &vehicle, splice->nodes[i]);
    }
    const TimetableStop *rest = &table->stops[splice->to];
    Tally whole = timetable_tally(table);
    OptwTime leg = timetable_travel(table, vehicle.node, rest->node);
    return (Tally){
        .score = vehicle.so_far.score + (whole.score - rest[-1].so_far.score),
        .travel = vehicle.so_far.travel + leg + whole.travel - rest->so_far.travel,
        .lateness =
            vehicle.so_far.lateness + rest->late_later + excess(vehicle.leaves + leg, rest->latest),
    };
}

void timetable_apply(Timetable *table, const Splice *splice) {
    TimetableStop *stops = table->stops;
    memmove(stops + splice->from + splice->count, stops + splice->to,
            (size_t)(table->length + 1 - splice->to) * sizeof *stops);
    for (int i = 0; i < splice->count; i++) {
        stops[splice->from + i].node = splice->nodes[i];
    }
    table->length += splice->count - (splice->to - splice->from);
    retime(table);
}

bool timetable_solution(const int *customers, int count, Solution *solution, Error *error) {
    int nodes[PLANE_MAX_NODES + 1];
    nodes[0] = nodes[count + 1] = 0;
    memcpy(nodes + 1, customers, (size_t)count * sizeof *nodes);
    return solution_add_route(solution, (Route){nodes, count + 2}, error);
}
