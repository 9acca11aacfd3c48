// Every step from the instance to the bound is a relaxation:
//
// - No prize is below -1, the price of lateness. Being early is then never worse than being late,
//   because the earlier vehicle can copy the later one, so the grid may round times down.
// - A closed site may be called at even if it has been visited (detours.h).
// - So may an open site for which the memory has no room.
// - Tolls discourage both (tolls.h).
#include "solvers/planner/bound.h"

#include "solvers/planner/grid_legs.h"
#include "solvers/planner/sweep.h"
#include "solvers/planner/tolls.h"
#include "solvers/planner/waypoints.h"

#include <stdlib.h>

#define TOLLS_SHARE 0.5    // of the budget, and on top of it
#define REFINING_SHARE 0.1 // which a finer grid may take
#define CERTAIN_SHARE 0.02 // ranks the sites whose toll is their whole prize
#define ROUNDING_ALLOWANCE 1e-6

enum {
    UNLIMITED_BITS = ROW_MOST_BITS + 1, // a space that reaches them never fits
    ROUNDS_FOR_DETOURS = 20,
    ROUNDS_FOR_CYCLES = 40, // where tolls must also stand in for memory
    FINEST_DIVISION = 10,
    COARSEST_MULTIPLE =
        4, // of the usual cell; beyond it, a sweep is no better than the prizes' sum
};

typedef struct {
    int site;
    double urgency;
} Candidate;

typedef struct {
    const Job *job;
    Terrain *terrain;
    double work;
    Space space;
    SpaceSize size;
    double *tolls;         // by site
    Candidate *candidates; // every site but the depot, in the order in which they get memory
} Relaxation;

static double sum_of_prizes(const Terrain *terrain) {
    double total = terrain->sites[DEPOT].prize;
    for (int site = 1; site < terrain->count; site++) {
        total += fmax(0, terrain->sites[site].prize);
    }
    return fmax(total, terrain->giving_up);
}

// Remembers each site for its whole window, unless that would make any mask wider than `bits`.
static bool make_space(Relaxation *relaxation, Ticks cell, int bits, Error *error) {
    Space *space = &relaxation->space;
    space_free(space);
    if (!space_init(space, relaxation->terrain, LEGS_OPTIMISTIC, cell, error)) {
        return false;
    }
    space_allow_open(space, relaxation->terrain);
    int *widths = allocate(space->knots, sizeof(int), error);
    for (int i = 0; widths && i < space->count - 1; i++) {
        Role *role = &space->roles[relaxation->candidates[i].site];
        Span window = {role->present.first, role->chosen.last};
        int knot = window.first;
        while (knot <= window.last && widths[knot] < bits) {
            knot++;
        }
        if (knot > window.last) {
            role->remembered = window;
            while (knot-- > window.first) {
                widths[knot]++;
            }
        }
    }
    bool ok = widths && space_measure(space, &relaxation->size, error);
    free(widths);
    return ok;
}

static bool fits(const Relaxation *relaxation) {
    return relaxation->size.work <= relaxation->work;
}

static int by_urgency(const void *left, const void *right) {
    const Candidate *a = left;
    const Candidate *b = right;
    return a->urgency != b->urgency ? (a->urgency < b->urgency ? 1 : -1) : a->site - b->site;
}

// Memory is least needed where the toll is nothing or the whole prize, because such a site is
// passed by or visited in any case. A short window takes little of it.
static void rank_candidates(Relaxation *relaxation) {
    const Terrain *terrain = relaxation->terrain;
    for (int site = 1; site < terrain->count; site++) {
        const Site *at = &terrain->sites[site];
        double toll = relaxation->tolls[site];
        double contest = toll * (at->prize - toll + CERTAIN_SHARE * at->prize);
        Ticks open_for = ticks_min(at->closes, terrain->horizon) - at->opens + TICKS_PER_UNIT;
        relaxation->candidates[site - 1] = (Candidate){site, contest / (double)open_for};
    }
    qsort(relaxation->candidates, terrain->count - 1, sizeof(Candidate), by_urgency);
}

static bool has_instant_approach(const Relaxation *relaxation, int site) {
    for (int from = 1; from < relaxation->terrain->count; from++) {
        int distance = terrain_distance(relaxation->terrain, from, site);
        if (from != site && grid_leg_is_instant(&relaxation->space, distance)) {
            return true;
        }
    }
    return false;
}

// A remembered site needs a toll only against a second, late visit on the way home. That is worth
// its price where the site closes too early to compete with the last ones for time.
static void charge_tolls(const Relaxation *relaxation) {
    Terrain *terrain = relaxation->terrain;
    Ticks way_home_starts = waypoints_suggest(terrain).needed_from;
    for (int site = 1; site < terrain->count; site++) {
        Site *at = &terrain->sites[site];
        if (span_length(relaxation->space.roles[site].remembered) > 0) {
            at->toll = at->closes < way_home_starts ? relaxation->tolls[site] : 0;
        } else if (has_instant_approach(relaxation, site)) {
            at->toll = fmax(0, at->prize);
        } else {
            at->toll = relaxation->tolls[site];
        }
    }
}

static bool tighten(const Relaxation *relaxation, double *bound, Error *error) {
    const Terrain *terrain = relaxation->terrain;
    double value;
    if (!sweep_run(relaxation->job, terrain, &relaxation->space, NULL, &value, error)) {
        return false;
    }
    for (int site = 1; site < terrain->count; site++) {
        value += terrain->sites[site].toll;
    }
    *bound = fmin(*bound, value); // which passes over the NaN of an unfinished sweep
    return true;
}

// Makes the space with the longest memory that fits. If none does, it coarsens the grid.
static bool make_partial_space(Relaxation *relaxation, Ticks cell, Error *error) {
    int bits = ROW_MOST_BITS;
    bool ok = make_space(relaxation, cell, bits, error);
    while (ok && !fits(relaxation) && relaxation->space.knots > 1) {
        if (bits > ROW_LEAST_BITS) {
            bits--;
        } else {
            cell = terrain_aligned_cell(2 * (double)cell);
        }
        ok = make_space(relaxation, cell, bits, error);
    }
    return ok;
}

static bool find_tolls(const Relaxation *relaxation, int rounds, Error *error) {
    return tolls_find(relaxation->job, relaxation->terrain, rounds, TOLLS_SHARE * relaxation->work,
                      relaxation->tolls, error);
}

// Tolls can help or hurt when every site is remembered, so both are tried.
static bool relax_wholly(Relaxation *relaxation, double *bound, Error *error) {
    double spare = REFINING_SHARE * relaxation->work / relaxation->size.work;
    double cell = (double)relaxation->space.cell / fmax(1, fmin(FINEST_DIVISION, spare));
    if (!make_space(relaxation, terrain_aligned_cell(cell), UNLIMITED_BITS, error) ||
        !tighten(relaxation, bound, error) || !find_tolls(relaxation, ROUNDS_FOR_DETOURS, error)) {
        return false;
    }
    charge_tolls(relaxation);
    return tighten(relaxation, bound, error);
}

static bool relax_partly(Relaxation *relaxation, double *bound, Error *error) {
    double usual = (double)relaxation->space.cell;
    if (!make_space(relaxation, terrain_aligned_cell(COARSEST_MULTIPLE * usual), ROW_LEAST_BITS,
                    error)) {
        return false;
    }
    if (!fits(relaxation)) {
        return true;
    }
    if (!find_tolls(relaxation, ROUNDS_FOR_CYCLES, error)) {
        return false;
    }
    rank_candidates(relaxation);
    // With tolls in place, halving the cell gains more than another bit of memory.
    if (!make_partial_space(relaxation, terrain_aligned_cell(usual / 2), error)) {
        return false;
    }
    charge_tolls(relaxation);
    return tighten(relaxation, bound, error);
}

// Leaves the terrain's prizes and tolls changed.
static bool relax(const Job *job, Terrain *terrain, double work, double *bound, Error *error) {
    for (int site = 0; site < terrain->count; site++) {
        terrain->sites[site].prize = fmax(-1, terrain->sites[site].prize);
    }
    *bound = sum_of_prizes(terrain);
    Relaxation relaxation = {
        .job = job,
        .terrain = terrain,
        .work = work,
        .tolls = allocate(terrain->count, sizeof(double), error),
        .candidates = allocate(terrain->count, sizeof(Candidate), error),
    };
    bool ok = relaxation.tolls && relaxation.candidates;
    if (ok) {
        rank_candidates(&relaxation);
        ok = make_space(&relaxation, terrain_usual_cell(terrain), UNLIMITED_BITS, error) &&
             (fits(&relaxation) ? relax_wholly : relax_partly)(&relaxation, bound, error);
    }
    space_free(&relaxation.space);
    free(relaxation.tolls);
    free(relaxation.candidates);
    return ok;
}

bool bound_find(const Job *job, OvertimeRule rule, Bound *bound, Error *error) {
    const PlannerSettings *settings = job->settings;
    double work = settings->bound_work * WORK_UNIT;
    Terrain terrain;
    Space exact = {0};
    double value = NAN;
    bool ok = terrain_init(&terrain, opswtw_of(job->instance), rule, error) &&
              space_init_exact(&exact, &terrain, work, error) &&
              (!exact.roles || sweep_run(job, &terrain, &exact, NULL, &value, error));
    bound->tight = !isnan(value) && rule == OVERTIME_EACH_STEP;
    ok = ok && (!isnan(value) || relax(job, &terrain, work, &value, error));
    bound->value = value + ROUNDING_ALLOWANCE * fmax(1, fabs(value) / 100);
    space_free(&exact);
    terrain_free(&terrain);
    return ok;
}
