// An OPTW tour that may be late, with what it takes to value a change without walking the rest of
// the tour. Lateness is Nagata's: a late vehicle is put back to the window's close, and the time
// that it gains so is summed.
#pragma once

#include "base/arena.h"
#include "sim/optw/instance.h"

enum {
    SPLICE_MAX_NODES = 10,
};

typedef struct {
    double score;
    OptwTime travel;
    OptwTime lateness;
} Tally;

typedef struct {
    int node;
    OptwTime leaves;
    Tally so_far;        // this stop included
    OptwTime latest;     // arrival that adds nothing to `late_later`
    OptwTime late_later; // the least lateness from this stop on
} TimetableStop;

typedef struct {
    const Optw *instance;
    const OptwTime *travel; // n * n
    int length;
    TimetableStop *stops; // the depot, `length` customers, the depot
    bool *visited;        // by node
} Timetable;

// Puts `nodes` in place of the stops from position `from` up to, but not including, `to`.
typedef struct {
    int from;
    int to;
    int count;
    int nodes[SPLICE_MAX_NODES];
} Splice;

// Starts as the empty tour.
MUST_USE bool timetable_init(Timetable *table, const Optw *instance, Arena *arena, Error *error);

// The customers in order, without the depot. `timetable_save` returns their number.
void timetable_load(Timetable *table, const int *customers, int count);
int timetable_save(const Timetable *table, int *customers);

static inline OptwTime timetable_travel(const Timetable *table, int from, int to) {
    return table->travel[(size_t)from * table->instance->base.n_nodes + to];
}

static inline Tally timetable_tally(const Timetable *table) {
    return table->stops[table->length + 1].so_far;
}

// The tally after the splice, in time that grows only with its nodes.
Tally timetable_try(const Timetable *table, const Splice *splice);

void timetable_apply(Timetable *table, const Splice *splice);

// Adds the tour through these customers to an empty solution.
MUST_USE bool timetable_solution(const int *customers, int count, Solution *solution, Error *error);
