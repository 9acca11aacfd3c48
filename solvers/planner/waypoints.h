// Sites worth keeping unvisited for the way home.
//
// The way home must allow for its worst case, but two short legs are rarely both slow. So a late
// call at a site halfway lets the vehicle stay out longer. That costs the site's prize, and 1 if
// the call is needed.
#pragma once

#include "solvers/planner/space.h"

enum {
    WAYPOINTS_MOST = 8,
};

typedef struct {
    int count;
    int sites[WAYPOINTS_MOST]; // those that save the most time for their prize come first
    Ticks needed_from;         // no way home starts sooner
} Waypoints;

Waypoints waypoints_suggest(const Terrain *terrain);

// Gives a site, in a space that remembers all, the role of a waypoint. It keeps its own role too
// only if it is still open by then.
void waypoints_reserve(const Waypoints *waypoints, int site, const Terrain *terrain, Space *space);
