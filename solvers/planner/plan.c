#include "solvers/planner/plan.h"

#include "solvers/planner/lookahead.h"
#include "solvers/planner/order_search.h"
#include "solvers/planner/sweep.h"
#include "solvers/planner/waypoints.h"

#include <stdlib.h>

#define WAYPOINTS_SHARE 0.4 // of the budget, and on top of it
#define WAYPOINT_DOUBT 0.03 // the grid flatters a narrow escape by about this much
#define ORDER_SHARE_OF_TIME 0.5

enum {
    WORK_PER_STATE = 16, // a budget allows at most one state for this much work
    USUAL_SITES = 200,   // beyond which the order search gets more work in proportion
    REHEARSALS = 16,
};

// The shares of the budget for each round of trimming. The early ones only find good centres.
static const double trimming_shares[] = {0.06, 0.06, 0.5};

static bool fits(SpaceSize size, double work) {
    return size.work <= work && size.states * WORK_PER_STATE <= work;
}

// Takes over the space. Its values replace the plan's if they exceed `needed` and time remains.
static bool solve(const Job *job, Plan *plan, Space *space, PlanKind kind, double needed,
                  Error *error) {
    Values values;
    bool ok = values_init(&values, space, error) &&
              sweep_run(job, &plan->terrain, &values.space, &values, &values.at_start, error);
    if (ok && values.at_start > needed) {
        values_free(&plan->values);
        plan->values = values;
        plan->kind = kind;
    } else {
        values_free(&values);
    }
    return ok;
}

static bool try_exact(const Job *job, Plan *plan, double work, Error *error) {
    Space space;
    bool ok = space_init_exact(&space, &plan->terrain, work, error) &&
              (!space.roles || solve(job, plan, &space, PLAN_EXACT, -INFINITY, error));
    space_free(&space);
    return ok;
}

// Without `centres`, the space is whole.
static bool make_space(Space *space, const Terrain *terrain, const Ticks *centres, int bits,
                       SpaceSize *size, Error *error) {
    space_free(space);
    if (!space_init(space, terrain, LEGS_UNBIASED, terrain_usual_cell(terrain), error)) {
        return false;
    }
    space_allow_useful(space, terrain);
    space_remember_all(space);
    return (!centres || space_trim(space, terrain, centres, bits, error)) &&
           space_measure(space, size, error);
}

static bool try_whole(const Job *job, Plan *plan, double work, Error *error) {
    Space space = {0};
    SpaceSize size;
    bool ok = make_space(&space, &plan->terrain, NULL, 0, &size, error) &&
              (!fits(size, work) || solve(job, plan, &space, PLAN_WHOLE, -INFINITY, error));
    space_free(&space);
    return ok;
}

typedef struct {
    Waypoints suggested;
    bool reserved[WAYPOINTS_MOST];
    double work; // that is left
} Reservations;

static bool try_reservations(const Job *job, Plan *plan, Reservations *reservations, double needed,
                             Error *error) {
    const Waypoints *suggested = &reservations->suggested;
    Space space = {0};
    SpaceSize size;
    bool ok = make_space(&space, &plan->terrain, NULL, 0, &size, error);
    for (int i = 0; ok && i < suggested->count; i++) {
        if (reservations->reserved[i]) {
            waypoints_reserve(suggested, suggested->sites[i], &plan->terrain, &space);
        }
    }
    ok = ok && space_measure(&space, &size, error);
    if (ok && fits(size, reservations->work)) {
        reservations->work -= size.work;
        ok = solve(job, plan, &space, PLAN_WHOLE, needed, error);
    }
    space_free(&space);
    return ok;
}

// Reserves the best of the other waypoints, for as long as one gains.
static bool reserve_waypoints(const Job *job, Plan *plan, double work, Error *error) {
    Reservations reservations = {.suggested = waypoints_suggest(&plan->terrain), .work = work};
    for (;;) {
        double needed = plan->values.at_start + WAYPOINT_DOUBT;
        bool *best = NULL;
        for (int i = 0; i < reservations.suggested.count; i++) {
            bool *reserved = &reservations.reserved[i];
            if (*reserved) {
                continue;
            }
            *reserved = true;
            if (!try_reservations(job, plan, &reservations, needed, error)) {
                return false;
            }
            *reserved = false;
            if (plan->values.at_start > needed) {
                needed = plan->values.at_start;
                best = reserved;
            }
        }
        if (!best) {
            return true;
        }
        *best = true;
    }
}

// Solves the trimmed space with the longest memory that fits, if any does.
static bool try_trimmed(const Job *job, Plan *plan, const Ticks *centres, double work,
                        Error *error) {
    Space space = {0};
    SpaceSize size;
    int bits = ROW_LEAST_BITS - 1;
    bool ok = true;
    while (ok && bits < ROW_MOST_BITS) {
        ok = make_space(&space, &plan->terrain, centres, bits + 1, &size, error);
        if (ok && !fits(size, work)) {
            break;
        }
        bits++;
    }
    if (ok && bits >= ROW_LEAST_BITS) {
        ok = make_space(&space, &plan->terrain, centres, bits, &size, error) &&
             solve(job, plan, &space, PLAN_TRIMMED, plan->values.at_start, error);
    }
    space_free(&space);
    return ok;
}

// Lets the plan choose freely among the sites that it visits at about the same time.
static bool loosen_order(Job *job, Plan *plan, double work, Error *error) {
    const Terrain *terrain = &plan->terrain;
    Ticks *centres = allocate(terrain->count, sizeof(Ticks), error);
    bool ok = centres != NULL;
    for (int site = 0; ok && site < terrain->count; site++) {
        centres[site] = terrain_middle(terrain, site);
    }
    for (size_t i = 0; ok && i < COUNT_OF(trimming_shares) && !job_should_stop(job); i++) {
        Estimate unused;
        ok = lookahead_rehearse(terrain, &plan->values, REHEARSALS, &job->rng, &unused, centres,
                                error) &&
             try_trimmed(job, plan, centres, trimming_shares[i] * work, error);
    }
    free(centres);
    return ok;
}

static bool find_policy(Job *job, Plan *plan, Error *error) {
    const PlannerSettings *settings = job->settings;
    double work = settings->policy_work * WORK_UNIT;
    if (!try_exact(job, plan, work, error) ||
        (!plan->values.values && !try_whole(job, plan, work, error))) {
        return false;
    }
    if (plan->values.values) {
        return plan->kind == PLAN_EXACT ||
               reserve_waypoints(job, plan, WAYPOINTS_SHARE * work, error);
    }
    plan->kind = PLAN_ORDER;
    Job first_part = *job;
    first_part.time_limit *= ORDER_SHARE_OF_TIME;
    double lengths = fmax(1, (double)plan->terrain.count / USUAL_SITES);
    return order_search(&first_part, &plan->terrain, lengths * settings->order_work * WORK_UNIT,
                        &plan->values, error) &&
           loosen_order(job, plan, work, error);
}

Plan *plan_create(Job *job, Error *error) {
    Plan *plan = allocate(1, sizeof *plan, error);
    if (plan &&
        !(terrain_init(&plan->terrain, opswtw_of(job->instance), OVERTIME_EACH_STEP, error) &&
          find_policy(job, plan, error))) {
        plan_destroy(plan);
        return NULL;
    }
    return plan;
}

void plan_destroy(Plan *plan) {
    values_free(&plan->values);
    terrain_free(&plan->terrain);
    free(plan);
}
