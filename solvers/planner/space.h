// A state space: when each site may be chosen, stood at and remembered, on a grid of time.
//
// A state is a site, a knot of the grid, and which of the sites remembered at that knot have been
// visited. Forgetting a site once it can no longer be chosen loses nothing, and is what keeps the
// space small.
#pragma once

#include "solvers/planner/row.h"
#include "solvers/planner/terrain.h"

// Knots, both ends included. It is empty if `last` is below `first`.
typedef struct {
    int first;
    int last;
} Span;

#define NEVER ((Span){0, -1})

static inline bool span_has(Span span, int knot) {
    return span.first <= knot && knot <= span.last;
}

static inline int span_length(Span span) {
    return span.last < span.first ? 0 : span.last - span.first + 1;
}

typedef struct {
    Span chosen;     // a vehicle may set out for the site
    Span present;    // it has a choice there; later, it goes straight home
    Span remembered; // starts with `present`
} Role;

// How the grid stands in for a leg's outcomes.
typedef enum {
    LEGS_EXACT,      // it does not: a cell is one tick, and all the outcomes are summed
    LEGS_UNBIASED,   // uniform over whole cells, and interpolated between knots
    LEGS_OPTIMISTIC, // uniform over whole cells, and rounded down to a knot
} LegModel;

typedef struct {
    LegModel legs;
    Ticks cell;
    int knots; // knot k is at time k * cell
    int count;
    Role *roles; // by site; the depot has none
} Space;

// The sites remembered at one knot, by bit. The one remembered longest has the lowest.
typedef struct {
    int bits;
    int16_t sites[ROW_MOST_BITS];
} Memory;

typedef struct {
    double states;
    double work; // of a sweep, in values computed; both are infinite if a mask would be too wide
} SpaceSize;

// A space in which no site has a role yet.
MUST_USE bool space_init(Space *space, const Terrain *terrain, LegModel legs, Ticks cell,
                         Error *error);
void space_free(Space *space);

// The space that leaves nothing out: every tick, every site at any time, and every set of visited
// sites. If its sweep would take more than `work`, the space is left {0}.
MUST_USE bool space_init_exact(Space *space, const Terrain *terrain, double work, Error *error);

// The knot at or before a time, kept within the grid. A negative time gives -1.
int space_knot(const Space *space, Ticks time);

// Lets each site be chosen until it closes. No site is remembered.
void space_allow_open(Space *space, const Terrain *terrain);

// Lets each site be chosen until its last chance. No site is remembered.
void space_allow_useful(Space *space, const Terrain *terrain);

// Remembers each site for as long as it may be chosen.
void space_remember_all(Space *space);

// Shortens the times at which sites may be chosen, each towards its entry in `centres`, until at
// most `bits` need remembering at once; then remembers them.
MUST_USE bool space_trim(Space *space, const Terrain *terrain, const Ticks *centres, int bits,
                         Error *error);

MUST_USE bool space_measure(const Space *space, SpaceSize *size, Error *error);

// The memory at each knot, for the caller to free. The space's size must be finite.
MUST_USE Memory *space_memories(const Space *space, Error *error);
