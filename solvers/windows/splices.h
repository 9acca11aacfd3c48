// The neighbourhoods of a tour with time windows. Windows keep a visit near its place, so no move
// spans more than SPLICE_MAX_NODES stops.
#pragma once

#include "solvers/windows/timetable.h"

typedef enum {
    SPLICE_INSERT,
    SPLICE_REMOVE,
    SPLICE_REPLACE,
    SPLICE_SWAP, // from here on, they only change the order
    SPLICE_RELOCATE,
    SPLICE_REVERSE,
    SPLICE_RELOCATE_PAIR,
    SPLICE_KINDS,
} SpliceKind;

// In score for each tick.
typedef struct {
    double travel;
    double lateness; // INFINITY forbids it
} Tolls;

// A toll that only breaks ties: a whole tour's time costs a thousandth of the mean score.
double slight_toll(const Optw *instance);

static inline double tally_worth(Tally tally, Tolls tolls) {
    return tally.score - tolls.travel * (double)tally.travel -
           (tally.lateness > 0 ? tolls.lateness * (double)tally.lateness : 0);
}

typedef struct {
    double worth; // of the tour after it; -INFINITY when there is no such move
    Splice splice;
} BestSplice;

// `barred` is NULL, or flags the nodes that may not enter or leave the tour.
BestSplice best_splice(const Timetable *table, SpliceKind kind, Tolls tolls, const bool *barred);
BestSplice best_insertion_of(const Timetable *table, int node, Tolls tolls);

// Changes the order for as long as that lessens the lateness or, at equal lateness, the travel.
void timetable_reorder(Timetable *table);

// Removes visits until the tour is on time, the cheapest for the lateness that they save first.
void timetable_shed(Timetable *table);

// Removes a node that is in the tour.
void timetable_remove(Timetable *table, int node);
