// An OPTW tour with the slack of each visit, which tells in constant time whether an insertion
// fits.
#pragma once

#include "sim/optw/instance.h"

typedef struct {
    int node;
    OptwTime leaves;
    OptwTime arrival;
    OptwTime latest_arrival; // that keeps the rest feasible: arrival + Wait + MaxShift
} IlsVisit;

typedef struct {
    const Optw *instance;
    OptwTime *travel; // n * n
    IlsVisit *visits; // the depot, `length` customers, the depot
    int length;
    bool *visited; // by node
    double score;
} IlsSchedule;

// Starts as the empty tour. Free it even if this fails.
MUST_USE bool ils_schedule_init(IlsSchedule *schedule, const Optw *instance, Error *error);
void ils_schedule_free(IlsSchedule *schedule);

typedef struct {
    int position;   // that the node would take, from 1; 0 if it fits nowhere
    OptwTime shift; // how much later the next visit would be reached
} IlsInsertion;

// The feasible insertion of an unvisited node with the least shift.
IlsInsertion ils_cheapest_insertion(const IlsSchedule *schedule, int node);

void ils_insert(IlsSchedule *schedule, int node, int position);

// Removes `count` visits from `position` on, wrapping from the tour's end to its start.
void ils_remove(IlsSchedule *schedule, int position, int count);
