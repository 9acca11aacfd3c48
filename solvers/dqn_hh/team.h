// A solution of the capacitated team orienteering problem, as linked routes with running sums.
//
// The depot has a copy for each route, numbered from the instance's n_nodes on, so that each route
// is a ring through its own.
#pragma once

#include "base/arena.h"
#include "sim/ctop/instance.h"
#include "solvers/dqn_hh/side.h"

enum {
    UNSERVED = -1,
    TEAM_NEIGHBOURS = 32,
};

typedef struct {
    int route; // or UNSERVED
    int before;
    int after;
    int resting; // the step until which no move may touch it
    double leg;  // the distance from `before`
    double time; // on leaving; 0 at a depot
    double load; // likewise
} Member;

typedef struct {
    int64_t version; // no two contents share one
    double profit;
    double duration;
    double load;
    float features[ROUTE_FEATURES];
} RouteTotals;

// The routes' totals follow the members in the same block.
typedef struct {
    DqnState base;
    Member members[];
} Team;

typedef struct {
    double profit;
    double demand;
    double service;
} Visit;

typedef struct {
    int64_t version; // of the route
    double detour;
    int after;
} Placement;

// What all solutions of an instance share.
typedef struct {
    const Ctop *instance;
    int n; // the instance's nodes
    int routes;
    int stride;         // n + routes
    double *distances;  // stride * stride
    Visit *visits;      // by node
    Visit usual;        // the mean of those, with a short leg in `service`; none is 0
    double usual_count; // of customers on a full route
    int width;          // of a row of `nearest`
    int *nearest;       // for each node, the customers
    int *reachable;     // the customers with a profit that a route of their own could serve
    int reachable_count;
    Placement *placements; // by route and customer: a cache
    int64_t versions;
    int *spare[2]; // each with room for all customers
} Field;

MUST_USE bool field_init(Field *field, const Ctop *instance, Arena *arena, Error *error);

static inline const double *field_row(const Field *field, int node) {
    return field->distances + (size_t)node * field->stride;
}

static inline size_t team_size(const Field *field) {
    return sizeof(Team) + field->stride * sizeof(Member) + field->routes * sizeof(RouteTotals);
}

static inline RouteTotals *team_routes(const Field *field, const Team *team) {
    return (RouteTotals *)(team->members + field->stride);
}

// What the route saves without the customer, less its service.
static inline double team_detour(const Field *field, const Team *team, int customer) {
    const Member *member = &team->members[customer];
    return member->leg + team->members[member->after].leg -
           field_row(field, member->before)[member->after];
}

void team_clear(Field *field, Team *team);

// Writes the customers from `first` to the end of its route, and returns their number.
int team_list(const Field *field, const Team *team, int first, int *customers);
int team_list_route(const Field *field, const Team *team, int route, int *customers);

// Gives a route these customers. Any others that it had must be put elsewhere or marked UNSERVED.
void team_set_route(Field *field, Team *team, int route, const int *customers, int count);

// These do not look at the limits.
void team_insert(Field *field, Team *team, int customer, int after);
void team_remove(Field *field, Team *team, int customer);

// The cheapest place on the route for a customer that is not on it.
const Placement *team_placement(Field *field, const Team *team, int route, int customer);
