// Tolls need only be good, so they come from a quick model whose state is a site and a knot. Each
// round finds the best relaxed policy, counts its visits, and moves each toll towards one visit.
//
// Legs are rounded down as in the bound, but one that ends in its first cell moves on from the
// next knot, so that no knot depends on itself.
#include "solvers/planner/tolls.h"

#include "solvers/planner/grid_legs.h"

#include <stdlib.h>

#define FIRST_GAIN 0.02 // what a site pays after its toll, as a share of its prize
#define LEAST_GAIN 0.001
#define FIRST_STEP 0.35
#define LAST_STEP 0.1
#define DAMPING 0.5 // visits added to both the wanted and the counted number
#define NEGLIGIBLE 1e-9

typedef struct {
    double sum;    // of the values of arriving in this knot's cell or a later one
    double inflow; // how much more probability arrives in this cell than in the one before
    int choice;
} State;

typedef struct {
    double toll;
    double value;   // of being here, at the knot last solved
    double near;    // the sum at this knot, with the value at the next
    double flow;    // the probability that arrives in this cell
    double waiting; // and that has arrived but not moved on
    double visits;
} Booth;

typedef struct {
    const Terrain *terrain;
    Space space;
    GridLegs grid;
    State *states; // by knot, then site; legs end at most `grid.reach` knots past the horizon
    Booth *booths; // by site
} Market;

static State *state_at(const Market *market, int knot, int site) {
    return &market->states[(size_t)knot * market->terrain->count + site];
}

static GridLeg leg_of(const Market *market, int from, int to) {
    GridLeg leg = grid_leg(&market->grid, from, to);
    return leg.cells ? leg : (GridLeg){1, 1};
}

static bool is_open(const Market *market, int site, int knot) {
    return site == DEPOT ? knot == 0 : knot >= market->space.roles[site].present.first;
}

static double choose_best(Market *market, int from, int knot) {
    double best = terrain_go_home(market->terrain, from, knot * market->space.cell);
    int choice = DEPOT;
    for (int to = 1; knot < market->space.knots && to < market->terrain->count; to++) {
        GridLeg leg = leg_of(market, from, to);
        double value =
            leg.share * (market->booths[to].near - state_at(market, knot + leg.cells, to)->sum);
        if (value > best && to != from) {
            best = value;
            choice = to;
        }
    }
    state_at(market, knot, from)->choice = choice;
    return best;
}

// Returns the bound that the current tolls give in this model.
static double find_policy(Market *market) {
    const Terrain *terrain = market->terrain;
    for (int knot = market->space.knots + market->grid.reach - 1; knot >= 0; knot--) {
        for (int site = 1; site < terrain->count; site++) {
            Booth *booth = &market->booths[site];
            State *state = state_at(market, knot, site);
            state->inflow = 0;
            state->sum = state_at(market, knot + 1, site)->sum +
                         terrain_arrival(terrain, site, knot * market->space.cell + 1) -
                         booth->toll;
            booth->near = state->sum + booth->value;
        }
        for (int site = 0; site < terrain->count; site++) {
            if (is_open(market, site, knot)) {
                market->booths[site].value = choose_best(market, site, knot);
            }
            state_at(market, knot, site)->sum += market->booths[site].value;
        }
    }
    double bound = market->booths[DEPOT].value;
    for (int site = 1; site < terrain->count; site++) {
        bound += market->booths[site].toll;
    }
    return bound;
}

static void arrive(Booth *booth, double probability) {
    booth->waiting += probability;
    booth->visits += probability;
}

static void move_on(Market *market, int from, int knot) {
    double probability = market->booths[from].waiting;
    int to = state_at(market, knot, from)->choice;
    market->booths[from].waiting = 0;
    if (to != DEPOT && probability > NEGLIGIBLE) {
        GridLeg leg = leg_of(market, from, to);
        arrive(&market->booths[to], leg.share * probability);
        state_at(market, knot + 1, to)->inflow += leg.share * probability;
        state_at(market, knot + leg.cells, to)->inflow -= leg.share * probability;
    }
}

static void count_visits(Market *market) {
    int count = market->terrain->count;
    for (int site = 0; site < count; site++) {
        Booth *booth = &market->booths[site];
        booth->visits = booth->flow = 0;
        booth->waiting = site == DEPOT;
    }
    for (int knot = 0; knot < market->space.knots; knot++) {
        for (int site = 1; site < count; site++) {
            market->booths[site].flow += state_at(market, knot, site)->inflow;
            arrive(&market->booths[site], market->booths[site].flow);
        }
        for (int site = 0; site < count; site++) {
            if (is_open(market, site, knot)) {
                move_on(market, site, knot);
            }
        }
    }
}

// A toll slightly too low makes a cycle pay, and the bound explode. So the steps are factors of
// what is left of the prize, and are small where that is.
static void adjust_toll(Booth *booth, double prize, double step) {
    double gain = (prize - booth->toll) * pow((1 + DAMPING) / (booth->visits + DAMPING), step);
    booth->toll = prize - fmin(prize, fmax(gain, LEAST_GAIN * prize));
}

static void descend(Market *market, const Job *job, int rounds, double *best_tolls) {
    const Terrain *terrain = market->terrain;
    double best = INFINITY;
    for (int round = 0; round < rounds && !job_should_stop(job); round++) {
        double bound = find_policy(market);
        for (int site = 1; bound < best && site < terrain->count; site++) {
            best_tolls[site] = market->booths[site].toll;
        }
        best = fmin(best, bound);
        count_visits(market);
        double step = FIRST_STEP * pow(LAST_STEP / FIRST_STEP, (double)round / rounds);
        for (int site = 1; site < terrain->count; site++) {
            adjust_toll(&market->booths[site], fmax(0, terrain->sites[site].prize), step);
        }
    }
}

bool tolls_find(const Job *job, const Terrain *terrain, int rounds, double work, double *tolls,
                Error *error) {
    size_t count = (size_t)terrain->count;
    double knots = fmax(1, work / rounds / (0.5 * (double)(count * count)));
    Ticks cell = terrain_aligned_cell((double)terrain->horizon / knots);
    Market market = {.terrain = terrain};
    bool ok = space_init(&market.space, terrain, LEGS_OPTIMISTIC,
                         ticks_max(cell, terrain_usual_cell(terrain)), error) &&
              grid_legs_init(&market.grid, terrain, &market.space, error);
    if (ok) {
        space_allow_open(&market.space, terrain);
        market.states =
            allocate((market.space.knots + market.grid.reach + 1) * count, sizeof(State), error);
        market.booths = allocate(count, sizeof(Booth), error);
        ok = market.states && market.booths;
    }
    if (ok) {
        for (int site = 1; site < terrain->count; site++) {
            tolls[site] = fmax(0, terrain->sites[site].prize);
            market.booths[site].toll = (1 - FIRST_GAIN) * tolls[site];
        }
        descend(&market, job, rounds, tolls);
    }
    space_free(&market.space);
    grid_legs_free(&market.grid);
    free(market.states);
    free(market.booths);
    return ok;
}
