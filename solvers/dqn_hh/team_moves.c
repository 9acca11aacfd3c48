#include "solvers/dqn_hh/team_moves.h"

#include "solvers/permutation/permutation.h"

enum {
    ORDER_NEIGHBOURS = 6, // of those that are served, for the moves that change no customer
};

typedef struct {
    const Field *field;
    const Member *members;
    const RouteTotals *routes;
    int step;
    Prices prices;
    TeamMove best;
} Scan;

static bool fits(const Field *field, double duration, double load) {
    return (duration <= field->instance->max_duration) & (load <= field->instance->capacity);
}

static bool has_room(const Scan *scan, int route, double time, double load) {
    return fits(scan->field, scan->routes[route].duration + time, scan->routes[route].load + load);
}

static double worth_of(const Visit *visit, Prices prices) {
    return visit->profit - prices.load * visit->demand - prices.time * visit->service;
}

static void propose(Scan *scan, double value, int a, int b) {
    if (value > scan->best.value) {
        scan->best = (TeamMove){scan->best.kind, value, a, b};
    }
}

int team_best_insertions(Field *field, const Team *team, Prices prices, TeamMove *best, int count) {
    const RouteTotals *routes = team_routes(field, team);
    int found = 0;
    double bar = -INFINITY;
    for (int i = 0; i < field->reachable_count; i++) {
        int c = field->reachable[i];
        const Visit *visit = &field->visits[c];
        double worth = worth_of(visit, prices);
        if (team->members[c].route != UNSERVED || team->members[c].resting > team->base.step) {
            continue;
        }
        for (int route = 0; route < field->routes && worth > bar; route++) {
            double duration = routes[route].duration + visit->service;
            double load = routes[route].load + visit->demand;
            if (!fits(field, duration, load)) {
                continue;
            }
            const Placement *place = team_placement(field, team, route, c);
            TeamMove move = {MOVE_INSERT, worth - prices.time * place->detour, c, place->after};
            if (move.value > bar && fits(field, duration + place->detour, load)) {
                found += found < count;
                int at = found - 1;
                for (; at > 0 && best[at - 1].value < move.value; at--) {
                    best[at] = best[at - 1];
                }
                best[at] = move;
                bar = found == count ? best[count - 1].value : bar;
            }
        }
    }
    return found;
}

// The distance that is added when `newcomer` takes the place of `c`.
static inline double substitution(const Scan *scan, int c, int newcomer) {
    const Member *member = &scan->members[c];
    return field_row(scan->field, member->before)[newcomer] +
           field_row(scan->field, member->after)[newcomer] - member->leg -
           scan->members[member->after].leg;
}

static inline void try_outer_swap(Scan *scan, int c, int newcomer) {
    const Visit *out = &scan->field->visits[c];
    const Visit *in = &scan->field->visits[newcomer];
    double detour = substitution(scan, c, newcomer);
    double value =
        worth_of(in, scan->prices) - worth_of(out, scan->prices) - scan->prices.time * detour;
    if (value > scan->best.value &&
        has_room(scan, scan->members[c].route, detour + in->service - out->service,
                 in->demand - out->demand)) {
        propose(scan, value, c, newcomer);
    }
}

// Proposes a move that passes service time and load from a's route to b's, and adds to both
// lengths.
static inline void try_transfer(Scan *scan, int a, int b, const double added[2], Visit passed) {
    double value = -scan->prices.time * (added[0] + added[1]);
    if (value <= scan->best.value) {
        return;
    }
    int from = scan->members[a].route;
    int to = scan->members[b].route;
    if (from == to ? has_room(scan, from, added[0] + added[1], 0)
                   : has_room(scan, from, added[0] - passed.service, -passed.demand) &&
                         has_room(scan, to, added[1] + passed.service, passed.demand)) {
        propose(scan, value, a, b);
    }
}

// Customers that are side by side are left to relocation.
static inline void try_inner_swap(Scan *scan, int a, int b) {
    if (scan->members[a].after != b && scan->members[b].after != a) {
        const Visit *visits = scan->field->visits;
        try_transfer(scan, a, b, (double[]){substitution(scan, a, b), substitution(scan, b, a)},
                     (Visit){.demand = visits[a].demand - visits[b].demand,
                             .service = visits[a].service - visits[b].service});
    }
}

static inline void try_relocation(Scan *scan, int c, double detour, int after) {
    int next = scan->members[after].after;
    if (after != c && next != c) {
        const double *row = field_row(scan->field, c);
        try_transfer(scan, c, after,
                     (double[]){-detour, row[after] + row[next] - scan->members[next].leg},
                     scan->field->visits[c]);
    }
}

// Cuts the edges after a and b. Two routes exchange their tails; one has its middle reversed.
static inline void try_two_opt(Scan *scan, int a, int b) {
    const Member *at_a = &scan->members[a];
    const Member *at_b = &scan->members[b];
    double cut_a = scan->members[at_a->after].leg;
    double cut_b = scan->members[at_b->after].leg;
    const Field *field = scan->field;
    if (at_a->route == at_b->route) {
        if (a != b && at_a->after != b && at_b->after != a) {
            try_transfer(scan, a, b,
                         (double[]){field_row(field, a)[b] - cut_a,
                                    field_row(field, at_a->after)[at_b->after] - cut_b},
                         (Visit){0});
        }
        return;
    }
    const RouteTotals *route_a = &scan->routes[at_a->route];
    const RouteTotals *route_b = &scan->routes[at_b->route];
    try_transfer(scan, a, b,
                 (double[]){field_row(field, a)[at_b->after] - cut_a,
                            field_row(field, b)[at_a->after] - cut_b},
                 (Visit){.demand = (route_a->load - at_a->load) - (route_b->load - at_b->load),
                         .service = (route_a->duration - at_a->time - cut_a) -
                                    (route_b->duration - at_b->time - cut_b)});
}

// Lists the first `most` neighbours of c that are not resting, and are served or else are not.
static int partners_of(const Scan *scan, int c, bool served, int most, int *partners) {
    const int *nearest = scan->field->nearest + (size_t)c * scan->field->width;
    int count = 0;
    for (int i = 0; i < scan->field->width && count < most; i++) {
        const Member *member = &scan->members[nearest[i]];
        partners[count] = nearest[i];
        count += ((member->route != UNSERVED) == served) & (member->resting <= scan->step);
    }
    return count;
}

static void scan_customer(Scan *scan, int c, double detour) {
    int partners[TEAM_NEIGHBOURS];
    LowLevelMove kind = scan->best.kind;
    int count = kind == MOVE_OUTER_SWAP ? partners_of(scan, c, false, TEAM_NEIGHBOURS, partners)
                                        : partners_of(scan, c, true, ORDER_NEIGHBOURS, partners);
    for (int i = 0; i < count; i++) {
        const Member *partner = &scan->members[partners[i]];
        if (kind == MOVE_OUTER_SWAP) {
            try_outer_swap(scan, c, partners[i]);
        } else if (kind == MOVE_INNER_SWAP) {
            try_inner_swap(scan, c, partners[i]);
        } else if (kind == MOVE_RELOCATE) {
            try_relocation(scan, c, detour, partners[i]);
            try_relocation(scan, c, detour, partner->before);
        } else {
            bool within = partner->route == scan->members[c].route;
            try_two_opt(scan, c, within ? partners[i] : partner->before);
        }
    }
}

TeamMove team_best_move(Field *field, const Team *team, LowLevelMove kind, Prices prices) {
    Scan scan = {field,           team->members, team_routes(field, team),
                 team->base.step, prices,        {kind, -INFINITY, 0, 0}};
    if (kind == MOVE_INSERT) {
        team_best_insertions(field, team, prices, &scan.best, 1);
        return scan.best;
    }
    for (int depot = field->n; depot < field->stride; depot++) {
        for (int c = team->members[depot].after; c != depot; c = team->members[c].after) {
            if (team->members[c].resting > scan.step) {
                continue;
            }
            double detour = team_detour(field, team, c);
            if (kind == MOVE_DELETE) {
                propose(&scan, prices.time * detour - worth_of(&field->visits[c], prices), c, c);
            } else {
                scan_customer(&scan, c, detour);
            }
        }
    }
    return scan.best;
}

// The number of customers on a node's route up to and including it.
static int place_of(const Field *field, const Team *team, int node) {
    int place = 0;
    for (; node < field->n; node = team->members[node].before) {
        place++;
    }
    return place;
}

static void apply_two_opt(Field *field, Team *team, int a, int b) {
    const Member *members = team->members;
    int routes[2] = {members[a].route, members[b].route};
    int counts[2] = {place_of(field, team, a), place_of(field, team, b)};
    int length = team_list_route(field, team, routes[0], field->spare[0]);
    if (routes[0] == routes[1]) {
        bool a_first = counts[0] < counts[1];
        permutation_reverse(field->spare[0], counts[!a_first], counts[a_first] - 1);
        team_set_route(field, team, routes[0], field->spare[0], length);
        return;
    }
    team_list_route(field, team, routes[1], field->spare[1]);
    counts[0] += team_list(field, team, members[b].after, field->spare[0] + counts[0]);
    counts[1] += team_list(field, team, members[a].after, field->spare[1] + counts[1]);
    team_set_route(field, team, routes[0], field->spare[0], counts[0]);
    team_set_route(field, team, routes[1], field->spare[1], counts[1]);
}

void team_apply(Field *field, Team *team, TeamMove move) {
    int before_a = team->members[move.a].before;
    int before_b = team->members[move.b].before;
    if (move.kind == MOVE_TWO_OPT) {
        apply_two_opt(field, team, move.a, move.b);
        return;
    }
    if (move.kind != MOVE_INSERT) {
        team_remove(field, team, move.a);
    }
    if (move.kind == MOVE_INSERT || move.kind == MOVE_RELOCATE) {
        team_insert(field, team, move.a, move.b);
    }
    if (move.kind == MOVE_INNER_SWAP) {
        team_remove(field, team, move.b);
        team_insert(field, team, move.a, before_b);
    }
    if (move.kind == MOVE_INNER_SWAP || move.kind == MOVE_OUTER_SWAP) {
        team_insert(field, team, move.b, before_a);
    }
}
