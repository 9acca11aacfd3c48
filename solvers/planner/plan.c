#include "solvers/planner/plan.h"

#include "solvers/planner/lookahead.h"
#include "solvers/planner/order_search.h"
#include "solvers/planner/sweep.h"

#include <stdlib.h>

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

// Takes over the space. Its values replace the plan's, unless those are better or time runs out.
static bool solve(const Job *job, Plan *plan, Space *space, PlanKind kind, Error *error) {
    Values values;
    bool ok = values_init(&values, space, error) &&
              sweep_run(job, &plan->terrain, &values.space, &values, &values.at_start, error);
    if (ok && values.at_start > plan->values.at_start) {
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
              (!space.roles || solve(job, plan, &space, PLAN_EXACT, error));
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
              (!fits(size, work) || solve(job, plan, &space, PLAN_WHOLE, error));
    space_free(&space);
    return ok;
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
             solve(job, plan, &space, PLAN_TRIMMED, error);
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
    plan->values.at_start = -INFINITY;
    if (!try_exact(job, plan, work, error) ||
        (!plan->values.values && !try_whole(job, plan, work, error))) {
        return false;
    }
    if (plan->values.values) {
        return true;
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
