// The form of a route in the deterministic problems.
#pragma once

#include "sim/common/plane.h"

// The route without the depot at its start and its end, where it is written there.
Route route_visits(Route route, int depot);

// The numbers that an instance gives its nodes.
typedef struct {
    int first; // of all nodes
    int last;
    int first_depot;
    int last_depot;
} Numbering;

// Refuses an unknown node, a node that is listed twice, and a depot anywhere but at the start or,
// to close the route, at the end.
MUST_USE bool route_validate(Route route, Numbering numbering, Error *error);

// The same for every route. The error names the route.
MUST_USE bool routes_validate(const Solution *solution, Numbering numbering, Error *error);

// For problems with one vehicle: refuses any other number of routes.
MUST_USE bool routes_require_one(const Instance *instance, const Solution *solution, Error *error);

// The `cost` of a checker that passes once over the routes.
double routes_cost(const Instance *instance, const Solution *solution, const Sampling *sampling);
