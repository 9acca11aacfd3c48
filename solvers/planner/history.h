// What a backward sweep still needs from later knots.
//
// A leg ends in each of its cells with equal chance, so its value is a difference of two sums. For
// the knots within a leg's reach, each site keeps the sum of the values of arriving in that knot's
// cell or any later one.
//
// Going backwards, a site enters the memory as the highest bit, and older rows, which lack that
// bit, stay valid as they are. When it leaves, it cannot have been visited yet, and its bit is
// dropped from every row. So rows shrink as they age, and the history takes little room.
#pragma once

#include "solvers/planner/space.h"

#define ROUNDING_ERROR 1e-9 // values closer than this count as equal

typedef struct {
    Row *sums; // a ring, by knot
    Row now;   // the value of being here at this knot, for the sweep to fill in
    Row next;  // the value of being here at the next knot, or at its first if that is later
    int bit;   // in this knot's masks, or -1
} Track;

typedef struct {
    const Terrain *terrain;
    const Space *space;
    Memory *memories; // by knot
    int widest;       // the most bits at any knot
    int reach;        // the most cells in a leg
    int ring_mask;
    Track *tracks; // by site
    RowPool pool;

    int knot;
    int bits;
} History;

// Starts past the last knot that any leg reaches. Call history_free even after a failure.
MUST_USE bool history_init(History *history, const Terrain *terrain, const Space *space, int reach,
                           Error *error);
void history_free(History *history);

// Moves to the knot before. Its sums take the values at the next knot for its own, until
// history_record is told better.
MUST_USE bool history_step_back(History *history, Error *error);

// Brings the site's `now` into its sum. That row becomes `next`, and `now` is undefined again.
void history_record(History *history, int site);

// The value of reaching a site at this very knot, or -infinity for those who have visited it. The
// result uses the memory of `scratch`, which has room for any mask.
Row history_arrive_now(const History *history, int site, Row scratch);

static inline Ticks history_time(const History *history) {
    return history->knot * history->space->cell;
}

static inline Row *history_sum(const History *history, int site, int cells_ahead) {
    return &history->tracks[site].sums[(history->knot + cells_ahead) & history->ring_mask];
}
