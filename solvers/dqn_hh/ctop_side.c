#include "solvers/dqn_hh/ctop_side.h"

#define TIE_BREAK 1e-6    // of a usual profit, for a usual visit's time
#define LEAST_SAVING 1e-7 // of time; less is rounding
#define LEAST_SLACK 0.01  // as a part of the limit

Prices ctop_side_prices(const CtopSide *side, const Team *team, double share) {
    const Field *field = &side->field;
    double time = field->usual.service;
    double load = field->usual.demand;
    for (int route = 0; route < field->routes; route++) {
        time += team_routes(field, team)[route].duration;
        load += team_routes(field, team)[route].load;
    }
    double spare_time = 1 - time / (field->routes * field->instance->max_duration + 1e-9);
    double spare_load = 1 - load / (field->routes * (double)field->instance->capacity + 1e-9);
    spare_time = fmax(spare_time, 0) + LEAST_SLACK;
    spare_load = fmax(spare_load, 0) + LEAST_SLACK;
    double charged = share * (team->base.profit + field->usual.profit) / (spare_time + spare_load);
    return (Prices){
        .time =
            charged * spare_load / time + TIE_BREAK * field->usual.profit / field->usual.service,
        .load = charged * spare_time / load,
    };
}

static void construct(DqnSide *base, DqnState *state) {
    CtopSide *side = (CtopSide *)base;
    Team *team = (Team *)state;
    team_clear(&side->field, team);
    while (true) {
        TeamMove best[MOST_CANDIDATES];
        Prices prices = ctop_side_prices(side, team, side->settings->pricing);
        int found =
            team_best_insertions(&side->field, team, prices, best, side->settings->candidates);
        if (found == 0) {
            return;
        }
        team_apply(&side->field, team, best[pcg32_below(&side->job->rng, found)]);
    }
}

static bool move(DqnSide *base, DqnState *state, LowLevelMove kind) {
    CtopSide *side = (CtopSide *)base;
    Team *team = (Team *)state;
    Pcg32 *rng = &side->job->rng;
    Prices prices = ctop_side_prices(side, team, side->settings->pricing * pcg32_uniform(rng));
    TeamMove best = team_best_move(&side->field, team, kind, prices);
    state->step++;
    double least = kind >= MOVE_INNER_SWAP && !side->settings->detours ? prices.time * LEAST_SAVING
                                                                       : -INFINITY;
    if (best.value <= least) {
        return false;
    }
    team_apply(&side->field, team, best);
    int until = state->step + pcg32_below(rng, side->settings->tenure + 1);
    team->members[best.a].resting = until;
    if (kind != MOVE_INSERT && kind != MOVE_RELOCATE) {
        team->members[best.b].resting = until;
    }
    return true;
}

static void describe(DqnSide *base, const DqnState *state, float *features) {
    const RouteTotals *routes = team_routes(&((CtopSide *)base)->field, (const Team *)state);
    for (int route = 0; route < base->seen_routes; route++) {
        memcpy(features + route * ROUTE_FEATURES, routes[route].features, sizeof routes->features);
    }
}

bool ctop_side_init(CtopSide *side, Job *job, Arena *arena, Error *error) {
    *side = (CtopSide){.job = job, .settings = job->settings};
    Field *field = &side->field;
    if (!field_init(field, ctop_of(job->instance), arena, error)) {
        return false;
    }
    side->base = (DqnSide){
        .state_size = team_size(field),
        .seen_routes = field->routes < MOST_SEEN_ROUTES ? field->routes : MOST_SEEN_ROUTES,
        .usual_profit = field->usual.profit,
        .construct = construct,
        .move = move,
        .describe = describe,
        .intensify = ctop_side_intensify,
    };
    side->polished = arena_allocate(arena, field->routes, sizeof(int64_t), error);
    side->offers = arena_allocate(arena, (size_t)field->routes * field->n, sizeof(Offer), error);
    side->slack = arena_allocate(arena, field->routes, sizeof(Slack), error);
    side->routes = arena_allocate(arena, field->routes, sizeof(int), error);
    side->keys = arena_allocate(arena, field->n, sizeof(double), error);
    side->pushed = arena_allocate(arena, field->n, sizeof(bool), error);
    return side->polished && side->offers && side->slack && side->routes && side->keys &&
           side->pushed && tsp_graph_init(&side->graph, field->n, arena, error) &&
           tsp_tour_init(&side->tour, field->n, arena, error) &&
           lk_init(&side->lk, &side->graph, arena, error);
}

bool ctop_side_solution(const CtopSide *side, const DqnState *state, Solution *solution,
                        Error *error) {
    bool ok = true;
    for (int route = 0; ok && route < side->field.routes; route++) {
        int nodes[PLANE_MAX_NODES + 1];
        int count = team_list_route(&side->field, (const Team *)state, route, nodes + 1);
        nodes[0] = nodes[count + 1] = 0;
        ok = (count == 0 && route > 0) ||
             solution_add_route(solution, (Route){nodes, count + 2}, error);
    }
    return ok;
}
