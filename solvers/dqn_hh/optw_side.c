#include "solvers/dqn_hh/optw_side.h"

#include "solvers/windows/splices.h"

enum {
    USUAL_VISITS = 20, // only a scale for the features
};

typedef struct {
    DqnState base;
    int length;
    // n_nodes for the customers in order, then for each node the step until which it rests.
    int cells[];
} Itinerary;

static const SpliceKind splice_for[LOW_LEVEL_MOVES] = {
    [MOVE_INSERT] = SPLICE_INSERT,      [MOVE_DELETE] = SPLICE_REMOVE,
    [MOVE_OUTER_SWAP] = SPLICE_REPLACE, [MOVE_INNER_SWAP] = SPLICE_SWAP,
    [MOVE_RELOCATE] = SPLICE_RELOCATE,  [MOVE_TWO_OPT] = SPLICE_REVERSE,
};

static DqnOptwSide *load(DqnSide *base, const DqnState *state) {
    DqnOptwSide *side = (DqnOptwSide *)base;
    const Itinerary *itinerary = (const Itinerary *)state;
    timetable_load(&side->table, itinerary->cells, itinerary->length);
    return side;
}

static void save(const DqnOptwSide *side, DqnState *state) {
    Itinerary *itinerary = (Itinerary *)state;
    itinerary->length = timetable_save(&side->table, itinerary->cells);
    state->profit = timetable_tally(&side->table).score;
}

static Tolls tolls_at(const DqnOptwSide *side, double share) {
    double score = timetable_tally(&side->table).score;
    return (Tolls){side->slight_toll + share * score / side->day, INFINITY};
}

// Each insertion is one of the `candidates` best: a random number of better ones are barred first.
static void construct(DqnSide *base, DqnState *state) {
    memset(state, 0, base->state_size);
    DqnOptwSide *side = load(base, state);
    for (bool found = true; found;) {
        Tolls tolls = tolls_at(side, side->settings->pricing);
        Splice chosen = {0};
        memset(side->barred, 0, (size_t)side->job->instance->n_nodes);
        for (int rank = pcg32_below(&side->job->rng, side->settings->candidates); rank >= 0;
             rank--) {
            BestSplice best = best_splice(&side->table, SPLICE_INSERT, tolls, side->barred);
            chosen = isfinite(best.worth) ? best.splice : chosen;
            side->barred[chosen.nodes[0]] = true;
        }
        found = chosen.count > 0;
        if (found) {
            timetable_apply(&side->table, &chosen);
        }
    }
    save(side, state);
}

static bool move(DqnSide *base, DqnState *state, LowLevelMove kind) {
    DqnOptwSide *side = load(base, state);
    Pcg32 *rng = &side->job->rng;
    int n = side->job->instance->n_nodes;
    int *resting = ((Itinerary *)state)->cells + n;
    for (int node = 0; node < n; node++) {
        side->barred[node] = resting[node] > state->step;
    }
    Tolls tolls = tolls_at(side, side->settings->pricing * pcg32_uniform(rng));
    BestSplice best = best_splice(&side->table, splice_for[kind], tolls, side->barred);
    state->step++;
    bool pointless =
        kind >= MOVE_INNER_SWAP && !side->settings->detours && isfinite(best.worth) &&
        timetable_try(&side->table, &best.splice).travel >= timetable_tally(&side->table).travel;
    if (!isfinite(best.worth) || pointless) {
        return false;
    }
    int until = state->step + pcg32_below(rng, side->settings->tenure + 1);
    if (kind == MOVE_INSERT || kind == MOVE_OUTER_SWAP) {
        resting[best.splice.nodes[0]] = until;
    }
    if (kind == MOVE_DELETE || kind == MOVE_OUTER_SWAP) {
        resting[side->table.stops[best.splice.from].node] = until;
    }
    timetable_apply(&side->table, &best.splice);
    save(side, state);
    return true;
}

static void describe(DqnSide *base, const DqnState *state, float *features) {
    DqnOptwSide *side = load(base, state);
    double usual_time = side->day / USUAL_VISITS;
    RouteMoments moments = {0};
    for (int i = 1; i <= side->table.length; i++) {
        const TimetableStop *stop = &side->table.stops[i];
        const OptwNode *node = &side->table.instance->nodes[stop->node];
        double busy = (double)(stop->so_far.travel - stop[-1].so_far.travel + node->duration);
        double waiting = (double)(stop->leaves - stop[-1].leaves) - busy;
        moments_add(&moments, node->score / base->usual_profit, waiting / usual_time,
                    busy / usual_time);
    }
    moments_describe(&moments, USUAL_VISITS, features);
}

static Offer offer_for(const Timetable *table, int node, Splice splice) {
    Tally now = timetable_tally(table);
    Tally after = timetable_try(table, &splice);
    OptwTime duration = table->instance->nodes[node].duration;
    return (Offer){
        .customer = node,
        .deletion = splice.count == 0,
        .profit = after.score - now.score,
        .time = optw_units(after.travel - now.travel + (splice.count == 0 ? -duration : duration)),
        .load = splice.count == 0 ? 0 : optw_units(after.lateness)};
}

// The program has the day's idle time to spend, and a usual visit's time of lateness, which the
// repair then takes out.
static bool exchange_customers(DqnOptwSide *side, Error *error) {
    Timetable *table = &side->table;
    const Tolls gently = {.travel = 1, .lateness = 1};
    double idle = side->day - (double)timetable_tally(table).travel;
    Slack slack = {0, side->day / USUAL_VISITS / OPTW_TICKS_PER_UNIT};
    Exchange exchange = {side->offers, 0, &slack, 1};
    for (int i = 1; i <= table->length; i++) {
        int node = table->stops[i].node;
        idle -= (double)table->instance->nodes[node].duration;
        side->offers[exchange.count++] = offer_for(table, node, (Splice){.from = i, .to = i + 1});
    }
    for (int node = 1; node < table->instance->base.n_nodes; node++) {
        if (!table->visited[node]) {
            Offer offer = offer_for(table, node, best_insertion_of(table, node, gently).splice);
            side->offers[exchange.count] = offer;
            exchange.count += offer.load <= slack.load;
        }
    }
    slack.time = idle / OPTW_TICKS_PER_UNIT;
    if (!exchange_solve(side->job, exchange, error)) {
        return false;
    }
    for (const Offer *offer = exchange.offers; offer < exchange.offers + exchange.count; offer++) {
        if (offer->chosen && offer->deletion) {
            timetable_remove(table, offer->customer);
        } else if (offer->chosen) {
            BestSplice best = best_insertion_of(table, offer->customer, gently);
            timetable_apply(table, &best.splice);
        }
    }
    timetable_reorder(table);
    timetable_shed(table);
    return true;
}

static bool intensify(DqnSide *base, DqnState *state, bool exchange, Error *error) {
    DqnOptwSide *side = load(base, state);
    timetable_reorder(&side->table);
    bool ok = !exchange || exchange_customers(side, error);
    save(side, state);
    return ok;
}

bool dqn_optw_side_init(DqnOptwSide *side, Job *job, Arena *arena, Error *error) {
    const Optw *instance = optw_of(job->instance);
    size_t n = (size_t)instance->base.n_nodes;
    double total = 0;
    for (size_t node = 1; node < n; node++) {
        total += instance->nodes[node].score;
    }
    *side = (DqnOptwSide){
        .base = {sizeof(Itinerary) + 2 * n * sizeof(int), 1, total > 0 ? total / (double)n : 1,
                 construct, move, describe, intensify},
        .job = job,
        .settings = job->settings,
        .day = fmax(1, (double)(instance->nodes[0].closes - instance->nodes[0].opens)),
        .slight_toll = slight_toll(instance),
        .barred = arena_allocate(arena, n, sizeof(bool), error),
        .offers = arena_allocate(arena, n, sizeof(Offer), error),
    };
    return side->barred && side->offers && timetable_init(&side->table, instance, arena, error);
}

bool dqn_optw_side_solution(const DqnState *state, Solution *solution, Error *error) {
    const Itinerary *itinerary = (const Itinerary *)state;
    return timetable_solution(itinerary->cells, itinerary->length, solution, error);
}
