// The two intensifications on CTOP: Lin-Kernighan on each route, and the insertion-deletion
// program.
#include "solvers/dqn_hh/ctop_side.h"
#include "solvers/permutation/permutation.h"

enum {
    NODES_PER_KICK = 8,
};

// Lin-Kernighan works in whole numbers, so the route's length is made a large one.
static void pose_route(CtopSide *side, const int *nodes, int size, double duration) {
    TspGraph *graph = &side->graph;
    double scale = TSP_MAX_DISTANCE / duration;
    graph->n = side->tour.size = size;
    for (int i = 0; i < size; i++) {
        const double *row = field_row(&side->field, nodes[i]);
        for (int j = 0; j < size; j++) {
            graph->distances[i * size + j] = (int)(scale * row[nodes[j]]);
        }
    }
    tsp_graph_index(graph);
    permutation_identity(side->tour.order, size);
    tsp_tour_measure(&side->tour, graph);
}

static void polish(CtopSide *side, Team *team, int route) {
    Field *field = &side->field;
    const RouteTotals *totals = &team_routes(field, team)[route];
    int *nodes = field->spare[1];
    nodes[0] = 0;
    int size = 1 + team_list_route(field, team, route, nodes + 1);
    if (size <= 3 || totals->duration == 0 || side->polished[route] == totals->version) {
        return;
    }
    TspTour *tour = &side->tour;
    pose_route(side, nodes, size, totals->duration);
    int64_t before = tour->length;
    lk_wake_all(&side->lk, tour);
    lk_descend(&side->lk, tour);
    lk_kick(&side->lk, tour, size / NODES_PER_KICK, 0, &side->job->rng);
    if (tour->length + size < before) { // by more than the rounding
        for (int i = 1; i < size; i++) {
            field->spare[0][i - 1] = nodes[tsp_beside(tour, 0, i)];
        }
        team_set_route(field, team, route, field->spare[0], size - 1);
    }
    side->polished[route] = totals->version;
}

static Offer offer_for(CtopSide *side, const Team *team, int place, int customer) {
    const Visit *visit = &side->field.visits[customer];
    bool deletion = team->members[customer].route != UNSERVED;
    double sign = deletion ? -1 : 1;
    double detour = deletion
                        ? team_detour(&side->field, team, customer)
                        : team_placement(&side->field, team, side->routes[place], customer)->detour;
    return (Offer){.customer = customer,
                   .route = place,
                   .deletion = deletion,
                   .profit = sign * visit->profit,
                   .time = sign * (detour + visit->service),
                   .load = sign * visit->demand};
}

// Offers the most promising deletions from a route, or insertions into it.
static void make_offers(CtopSide *side, const Team *team, int place, bool deletions,
                        Exchange *exchange) {
    Field *field = &side->field;
    Prices prices = ctop_side_prices(side, team, 1);
    int *customers = field->spare[0];
    int count = 0;
    for (int i = 0; i < field->reachable_count; i++) {
        int c = field->reachable[i];
        if (team->members[c].route == (deletions ? side->routes[place] : UNSERVED)) {
            Offer offer = offer_for(side, team, place, c);
            side->keys[c] = prices.time * offer.time + prices.load * offer.load - offer.profit;
            customers[count++] = c;
        }
    }
    permutation_sort(customers, count, side->keys);
    int most = side->settings->mip_offers > 0 ? side->settings->mip_offers : count;
    for (int i = 0; i < count && i < most; i++) {
        exchange->offers[exchange->count++] = offer_for(side, team, place, customers[i]);
    }
}

// The program's costs are estimates, so a route may come out too long. It loses the customers that
// save most time, and those just inserted only when no others are left.
static void repair(CtopSide *side, Team *team, int route) {
    Field *field = &side->field;
    const RouteTotals *totals = &team_routes(field, team)[route];
    while (totals->duration > field->instance->max_duration ||
           totals->load > field->instance->capacity) {
        int count = team_list_route(field, team, route, field->spare[1]);
        int best = 0;
        double most = -INFINITY;
        for (int i = 0; i < count; i++) {
            int c = field->spare[1][i];
            double saving = team_detour(field, team, c) + field->visits[c].service -
                            (side->pushed[c] ? totals->duration : 0);
            best = saving > most ? c : best;
            most = fmax(most, saving);
        }
        team_remove(field, team, best);
    }
}

static bool exchange_customers(CtopSide *side, Team *team, Error *error) {
    Field *field = &side->field;
    int wanted = side->settings->mip_routes;
    Exchange exchange = {side->offers, 0, side->slack,
                         wanted > 0 && wanted < field->routes ? wanted : field->routes};
    permutation_random(side->routes, field->routes, &side->job->rng);
    for (int place = 0; place < exchange.routes; place++) {
        const RouteTotals *totals = &team_routes(field, team)[side->routes[place]];
        side->slack[place] = (Slack){field->instance->max_duration - totals->duration,
                                     field->instance->capacity - totals->load};
        make_offers(side, team, place, true, &exchange);
        make_offers(side, team, place, false, &exchange);
    }
    if (!exchange_solve(side->job, exchange, error)) {
        return false;
    }
    memset(side->pushed, 0, (size_t)field->n);
    for (const Offer *offer = exchange.offers; offer < exchange.offers + exchange.count; offer++) {
        int c = offer->customer;
        if (offer->chosen && offer->deletion) {
            team_remove(field, team, c);
        } else if (offer->chosen) {
            team_insert(field, team, c,
                        team_placement(field, team, side->routes[offer->route], c)->after);
            side->pushed[c] = true;
        }
    }
    for (int place = 0; place < exchange.routes; place++) {
        polish(side, team, side->routes[place]);
        repair(side, team, side->routes[place]);
    }
    return true;
}

bool ctop_side_intensify(DqnSide *base, DqnState *state, bool exchange, Error *error) {
    CtopSide *side = (CtopSide *)base;
    Team *team = (Team *)state;
    for (int route = 0; route < side->field.routes; route++) {
        polish(side, team, route);
    }
    return !exchange || exchange_customers(side, team, error);
}
