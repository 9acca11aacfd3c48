#include "solvers/dqn_hh/team.h"

#include "solvers/permutation/permutation.h"

static void measure(Field *field) {
    for (int from = 0; from < field->stride; from++) {
        for (int to = 0; to < field->stride; to++) {
            field->distances[(size_t)from * field->stride + to] =
                ctop_distance(field->instance, from < field->n ? from : 0, to < field->n ? to : 0);
        }
    }
}

static void find_reachable(Field *field) {
    const Ctop *instance = field->instance;
    for (int c = 1; c < field->n; c++) {
        const CtopNode *node = &instance->nodes[c];
        field->visits[c] = (Visit){node->profit, node->demand, ctop_service(instance, c)};
        if (node->profit > 0 && node->demand <= instance->capacity &&
            2 * field_row(field, 0)[c] + field->visits[c].service <= instance->max_duration) {
            field->reachable[field->reachable_count++] = c;
        }
    }
}

// A customer is no neighbour of its own, so each has one fewer than are reachable.
static void find_neighbours(Field *field) {
    int count = field->reachable_count;
    field->width = count > TEAM_NEIGHBOURS ? TEAM_NEIGHBOURS : count - (count > 0);
    Visit total = {0};
    for (int i = 0; i < count; i++) {
        int c = field->reachable[i];
        int *others = field->spare[0];
        memcpy(others, field->reachable, (size_t)count * sizeof *others);
        others[i] = others[count - 1];
        permutation_sort(others, count - 1, field_row(field, c));
        memcpy(field->nearest + (size_t)c * field->width, others, field->width * sizeof *others);
        total.profit += field->visits[c].profit;
        total.demand += field->visits[c].demand;
        total.service += field->visits[c].service + field_row(field, c)[count > 1 ? others[0] : 0];
    }
    field->usual = (Visit){total.profit > 0 ? total.profit / count : 1,
                           total.demand > 0 ? total.demand / count : 1,
                           total.service > 0 ? total.service / count : 1};
    field->usual_count = fmin(field->instance->capacity / field->usual.demand,
                              field->instance->max_duration / field->usual.service);
    field->usual_count = fmax(1, fmin(field->usual_count, count));
}

bool field_init(Field *field, const Ctop *instance, Arena *arena, Error *error) {
    int n = instance->base.n_nodes;
    int routes = instance->vehicles < n ? instance->vehicles : n - 1;
    size_t stride = (size_t)n + routes;
    *field = (Field){
        .instance = instance,
        .n = n,
        .routes = routes,
        .stride = (int)stride,
        .distances = arena_allocate(arena, stride * stride, sizeof(double), error),
        .visits = arena_allocate(arena, stride, sizeof(Visit), error),
        .nearest = arena_allocate(arena, (size_t)n * TEAM_NEIGHBOURS, sizeof(int), error),
        .reachable = arena_allocate(arena, n, sizeof(int), error),
        .placements = arena_allocate(arena, (size_t)routes * n, sizeof(Placement), error),
        .spare = {arena_allocate(arena, n, sizeof(int), error),
                  arena_allocate(arena, n, sizeof(int), error)},
    };
    if (!field->distances || !field->visits || !field->nearest || !field->reachable ||
        !field->placements || !field->spare[0] || !field->spare[1]) {
        return false;
    }
    measure(field);
    find_reachable(field);
    find_neighbours(field);
    return true;
}

void team_clear(Field *field, Team *team) {
    memset(team, 0, team_size(field));
    for (int node = 0; node < field->n; node++) {
        team->members[node].route = UNSERVED;
    }
    for (int route = 0; route < field->routes; route++) {
        team_set_route(field, team, route, NULL, 0);
    }
}

int team_list(const Field *field, const Team *team, int first, int *customers) {
    int count = 0;
    for (int node = first; node < field->n; node = team->members[node].after) {
        customers[count++] = node;
    }
    return count;
}

int team_list_route(const Field *field, const Team *team, int route, int *customers) {
    return team_list(field, team, team->members[field->n + route].after, customers);
}

void team_set_route(Field *field, Team *team, int route, const int *customers, int count) {
    RouteTotals *totals = &team_routes(field, team)[route];
    *totals = (RouteTotals){.version = ++field->versions};
    RouteMoments moments = {0};
    int depot = field->n + route;
    for (int i = 0, before = depot; i <= count; i++) {
        int node = i < count ? customers[i] : depot;
        const Visit *visit = &field->visits[node];
        Member *member = &team->members[node];
        team->members[before].after = node;
        member->route = route;
        member->before = before;
        member->leg = field_row(field, before)[node];
        totals->profit += visit->profit;
        totals->duration += member->leg + visit->service;
        totals->load += visit->demand;
        if (node != depot) {
            member->time = totals->duration;
            member->load = totals->load;
            moments_add(&moments, visit->profit / field->usual.profit,
                        visit->demand / field->usual.demand,
                        (member->leg + visit->service) / field->usual.service);
        }
        before = node;
    }
    moments_describe(&moments, field->usual_count, totals->features);
    team->base.profit = 0;
    for (int i = 0; i < field->routes; i++) {
        team->base.profit += team_routes(field, team)[i].profit;
    }
}

static void relink(Field *field, Team *team, int route) {
    int count = team_list_route(field, team, route, field->spare[0]);
    team_set_route(field, team, route, field->spare[0], count);
}

void team_insert(Field *field, Team *team, int customer, int after) {
    team->members[customer].after = team->members[after].after;
    team->members[after].after = customer;
    relink(field, team, team->members[after].route);
}

void team_remove(Field *field, Team *team, int customer) {
    Member *member = &team->members[customer];
    int route = member->route;
    team->members[member->before].after = member->after;
    member->route = UNSERVED;
    relink(field, team, route);
}

const Placement *team_placement(Field *field, const Team *team, int route, int customer) {
    Placement *cached = &field->placements[(size_t)route * field->n + customer];
    int64_t version = team_routes(field, team)[route].version;
    if (cached->version == version) {
        return cached;
    }
    Placement best = {version, INFINITY, 0};
    const double *row = field_row(field, customer);
    int node = field->n + route;
    do {
        int next = team->members[node].after;
        double detour = row[node] + row[next] - team->members[next].leg;
        best.after = detour < best.detour ? node : best.after;
        best.detour = detour < best.detour ? detour : best.detour;
        node = next;
    } while (node < field->n);
    *cached = best;
    return cached;
}
