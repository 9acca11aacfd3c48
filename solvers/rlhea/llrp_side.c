#include "solvers/rlhea/llrp_side.h"

#include "solvers/permutation/permutation.h"

enum {
    NONE = -1,
    CHAIN_LENGTH = 3,
    REPAIR_STEPS = 3,
    REPAIR_FACTOR = 4,
    SCREENING_ROUNDS = 3, // through all swaps of depots, at most, for a start
    MOST_SWAPS = 300,
    MUTATION_DRAWS = 4, // that screening chooses from
};

static void take_stock(LlrpSide *side) {
    Standing standing = {0};
    for (int i = 0; i < side->fleet.trip_count; i++) {
        standing.cost += trip_last(&side->fleet.trips[i])->latency;
        standing.excess += (double)side->fleet.trips[i].excess;
    }
    side->base.standing = standing;
}

static double distance(const RlheaSide *base, int from, int to_customer) {
    const Fleet *fleet = &((const LlrpSide *)base)->fleet;
    return fleet_distance(fleet, from < fleet->start ? from : fleet->start, to_customer);
}

// The latency if every customer had a vehicle of its own: a bound that ranks sets of depots.
static double direct_latency(const Fleet *fleet) {
    double total = 0;
    for (int c = 0; c < fleet->customers; c++) {
        total += llrp_distance(fleet->instance, fleet_depot_for(fleet, c), c);
    }
    return total;
}

// Makes the best of some random swaps of an open depot for a closed one, if it gives a direct
// latency under `bar`. Returns that, or else `bar`.
static double swap_depots(LlrpSide *side, int draws, double bar) {
    Fleet *fleet = &side->fleet;
    int closed = fleet->instance->n_depots - fleet->opened;
    int best[2] = {0, 0};
    for (int i = 0; closed > 0 && i < draws; i++) {
        int leaver = pcg32_below(side->rng, fleet->opened);
        int newcomer = fleet->opened + pcg32_below(side->rng, closed);
        permutation_swap(fleet->depots, leaver, newcomer);
        double latency = direct_latency(fleet);
        permutation_swap(fleet->depots, leaver, newcomer);
        if (latency < bar) {
            bar = latency;
            best[0] = leaver;
            best[1] = newcomer;
        }
    }
    permutation_swap(fleet->depots, best[0], best[1]);
    return bar;
}

static void draw_depots(LlrpSide *side) {
    Fleet *fleet = &side->fleet;
    pcg32_shuffle(side->rng, fleet->depots, fleet->instance->n_depots);
    // Some starts get few swaps and some many, as the bound is only a guide.
    int choices = fleet->opened * (fleet->instance->n_depots - fleet->opened);
    int swaps = side->screening ? pcg32_below(side->rng, SCREENING_ROUNDS * choices + 1) : 0;
    double latency = direct_latency(fleet);
    for (int i = 0; i < swaps && i < MOST_SWAPS; i++) {
        latency = swap_depots(side, 1, latency);
    }
    fleet_open_depots(fleet);
}

// The vehicles take a customer each in turn: at random, or the nearest to their last.
static void construct(RlheaSide *base, bool greedy) {
    LlrpSide *side = (LlrpSide *)base;
    Fleet *fleet = &side->fleet;
    int n = fleet->customers;
    int *order = side->neighbourhoods.order;
    draw_depots(side);
    permutation_random(order, n, side->rng);
    for (int i = 0; greedy && i < n; i++) {
        int last = i < fleet->trip_count ? fleet->start : order[i - fleet->trip_count];
        for (int j = i + 1; j < n; j++) {
            if (fleet_distance(fleet, last, order[j]) < fleet_distance(fleet, last, order[i])) {
                permutation_swap(order, i, j);
            }
        }
    }
    for (int trip = 0; trip < fleet->trip_count; trip++) {
        int count = 0;
        for (int i = trip; i < n; i += fleet->trip_count) {
            fleet->spare[0][count++] = order[i];
        }
        fleet_set_trip(fleet, trip, fleet->spare[0], count);
    }
    take_stock(side);
}

// Opens the depots that the links use. If those are too many, it keeps the ones that local optima
// have used most, or random ones.
static void choose_depots(LlrpSide *side, const int *links) {
    Fleet *fleet = &side->fleet;
    int n = fleet->customers;
    bool by_frequency = pcg32_below(side->rng, 2);
    for (int depot = n; depot < fleet->instance->base.n_nodes; depot++) {
        side->keys[depot] = pcg32_uniform(side->rng);
    }
    for (int c = 0; c < n; c++) {
        if (links[c] >= n && side->keys[links[c]] >= 0) {
            side->keys[links[c]] -= 1 + (by_frequency ? side->times_open[links[c]] : 0);
        }
    }
    permutation_sort(fleet->depots, fleet->instance->n_depots, side->keys);
    fleet_open_depots(fleet);
}

static void find_successors(LlrpSide *side, const int *links) {
    int n = side->fleet.customers;
    memset(side->next, NONE, (size_t)n * sizeof *side->next);
    for (int c = 0; c < n; c++) {
        if (links[c] < n) {
            side->next[links[c]] = c;
        }
    }
}

// The penalty rises by steps, so that the cheap ways out of an excess are taken first.
static void repair_capacity(LlrpSide *side) {
    RlheaSide *base = &side->base;
    double penalty = fmax(base->standing.cost, base->epsilon) / base->resource;
    for (int steps = 0; base->standing.excess > 0 && steps < REPAIR_STEPS;) {
        if (neighbourhoods_explore(&side->neighbourhoods, TWO_OPT, penalty) < -base->epsilon) {
            take_stock(side);
        } else {
            penalty *= REPAIR_FACTOR;
            steps++;
        }
    }
    neighbourhoods_reopen(&side->neighbourhoods);
}

static void load(RlheaSide *base, const int *links) {
    LlrpSide *side = (LlrpSide *)base;
    Fleet *fleet = &side->fleet;
    choose_depots(side, links);
    find_successors(side, links);
    int trip = 0;
    for (int first = 0; first < fleet->customers; first++) {
        if (links[first] >= fleet->customers) {
            int count = 0;
            for (int c = first; c != NONE; c = side->next[c]) {
                fleet->spare[0][count++] = c;
            }
            fleet_set_trip(fleet, trip++, fleet->spare[0], count);
        }
    }
    while (trip < fleet->trip_count) {
        fleet_set_trip(fleet, trip++, NULL, 0);
    }
    pcg32_shuffle(side->rng, side->neighbourhoods.order, fleet->customers);
    take_stock(side);
    repair_capacity(side);
}

// Moves random customers of different trips round, each to the place of the next.
static void ejection_chain(LlrpSide *side) {
    Fleet *fleet = &side->fleet;
    Stretch chain[CHAIN_LENGTH];
    int count = 0;
    for (int draws = 0; count < CHAIN_LENGTH && draws < fleet->customers; draws++) {
        Whereabouts at = fleet->where[pcg32_below(side->rng, fleet->customers)];
        if (count == 0 || (at.trip != chain[0].trip && at.trip != chain[count - 1].trip)) {
            chain[count++] = (Stretch){at.trip, at.position, 1};
        }
    }
    for (int i = 1; i < count; i++) {
        move_exchange(&(Mover){fleet, 0, INFINITY}, chain[0], chain[i]);
    }
}

static void mutate(RlheaSide *base) {
    LlrpSide *side = (LlrpSide *)base;
    Fleet *fleet = &side->fleet;
    if (fleet->opened < fleet->instance->n_depots && pcg32_below(side->rng, 2)) {
        swap_depots(side, side->screening ? MUTATION_DRAWS : 1, INFINITY);
        fleet_open_depots(fleet);
    } else {
        ejection_chain(side);
    }
    take_stock(side);
}

static void save(const RlheaSide *base, int *links) {
    const Fleet *fleet = &((const LlrpSide *)base)->fleet;
    for (int t = 0; t < fleet->trip_count; t++) {
        const Call *calls = fleet->trips[t].calls;
        for (int i = 1; i <= fleet->trips[t].length; i++) {
            links[calls[i].node] =
                i > 1 ? calls[i - 1].node : fleet_depot_for(fleet, calls[1].node);
        }
    }
}

static double explore(RlheaSide *base, int neighbourhood) {
    LlrpSide *side = (LlrpSide *)base;
    double change = neighbourhoods_explore(&side->neighbourhoods, neighbourhood, base->penalty);
    if (change < -base->epsilon) {
        take_stock(side);
    }
    return change;
}

// The part of the latency that is due to the first legs.
static double cost_of_starts(const Fleet *fleet) {
    double cost = 0;
    for (int i = 0; i < fleet->trip_count; i++) {
        const Trip *trip = &fleet->trips[i];
        if (trip->length > 0) {
            int first = trip->calls[1].node;
            cost +=
                trip->length * llrp_distance(fleet->instance, fleet_depot_for(fleet, first), first);
        }
    }
    return cost;
}

// The swap of an open depot for a closed one. It waits for a local optimum, since the routes of a
// mutant still lead from the old depot and would only get that back.
static bool settle(RlheaSide *base) {
    LlrpSide *side = (LlrpSide *)base;
    Fleet *fleet = &side->fleet;
    double cost = cost_of_starts(fleet);
    for (int open = 0; open < fleet->opened; open++) {
        for (int closed = fleet->opened; closed < fleet->instance->n_depots; closed++) {
            permutation_swap(fleet->depots, open, closed);
            if (cost_of_starts(fleet) < cost - base->epsilon) {
                fleet_open_depots(fleet);
                take_stock(side);
                return true;
            }
            permutation_swap(fleet->depots, open, closed);
        }
    }
    for (int open = 0; base->standing.excess == 0 && open < fleet->opened; open++) {
        side->times_open[fleet->depots[open]]++;
    }
    return false;
}

bool llrp_side_init(LlrpSide *side, const Llrp *instance, const RlheaSettings *settings, Pcg32 *rng,
                    Arena *arena, Error *error) {
    int n = instance->n_customers;
    double demand = 0;
    double extent = 1;
    for (int node = 0; node < instance->base.n_nodes; node++) {
        demand += instance->nodes[node].demand;
        extent = fmax(extent, llrp_distance(instance, 0, node));
    }
    *side = (LlrpSide){
        .base = {.customers = n,
                 .resource = fmax(demand, 1),
                 .epsilon = 1e-12 * extent * n * n,
                 .distance = distance,
                 .construct = construct,
                 .load = load,
                 .mutate = mutate,
                 .save = save,
                 .explore = explore,
                 .settle = settle},
        .rng = rng,
        .screening = settings->screening,
        .times_open = arena_allocate(arena, instance->base.n_nodes, sizeof(double), error),
        .keys = arena_allocate(arena, instance->base.n_nodes, sizeof(double), error),
        .next = arena_allocate(arena, n, sizeof(int), error),
    };
    bool ok = side->times_open && side->keys && side->next &&
              fleet_init(&side->fleet, instance, arena, error) &&
              neighbourhoods_init(&side->neighbourhoods, &side->fleet, settings->neighbours,
                                  side->base.epsilon, arena, error);
    side->base.most_routes = side->fleet.trip_count;
    return ok;
}

bool llrp_side_solution(LlrpSide *side, const int *links, Solution *solution, Error *error) {
    find_successors(side, links);
    bool ok = true;
    for (int first = 0; ok && first < side->base.customers; first++) {
        if (links[first] >= side->base.customers) {
            int numbers[PLANE_MAX_NODES];
            int length = 0;
            numbers[length++] = links[first] + 1;
            for (int c = first; c != NONE; c = side->next[c]) {
                numbers[length++] = c + 1;
            }
            ok = solution_add_route(solution, (Route){numbers, length}, error);
        }
    }
    return ok;
}
