#include "solvers/planner/planner.h"

#include "solvers/planner/bound.h"
#include "solvers/planner/lookahead.h"
#include "solvers/planner/plan.h"
#include "solvers/planner/tour_search.h"

static const Parameter parameters[] = {
    REAL_PARAMETER(PlannerSettings, policy_work, 500, 0, 1e5,
                   "For dynamic programming, in millions of values (about a millisecond each)"),
    REAL_PARAMETER(PlannerSettings, order_work, 300, 0, 1e9,
                   "For the order search, where the whole state space does not fit"),
    REAL_PARAMETER(PlannerSettings, tour_work, 1000, 0, 1e9, "For the search for a fixed tour"),
    REAL_PARAMETER(PlannerSettings, bound_work, 500, 0, 1e5, "For the upper bound"),
    {0},
};

static const Preset presets[] = {
    {"quick", "policy_work=50 order_work=30 tour_work=100 bound_work=50", "A tenth of the work"},
    {"thorough", "policy_work=5000 order_work=3000 tour_work=10000 bound_work=5000",
     "Ten times the work and the memory"},
    {0},
};

static void *prepare(Job *job, Error *error) {
    return plan_create(job, error);
}

static bool decide(Job *job, void *opaque, const Observations *seen, int *next, Error *error) {
    (void)error;
    const Plan *plan = opaque;
    for (int i = 0; i < seen->count; i++) {
        const Episode *episode = &seen->episodes[i];
        if (!episode->done) {
            Position position = {
                .site = terrain_site_of(&plan->terrain, episode->at),
                .time = llround(episode->time * TICKS_PER_UNIT),
                .visited = seen->visited + (size_t)i * job->instance->n_nodes,
            };
            int site = lookahead_choose(&plan->terrain, &plan->values, position).site;
            next[i] = plan->terrain.sites[site].node;
        }
    }
    return true;
}

static void release(void *plan) {
    plan_destroy(plan);
}

static bool find_bound(Job *job, Bound *bound, Error *error) {
    return bound_find(job, job->fixed_tours ? OVERTIME_ONCE : OVERTIME_EACH_STEP, bound, error);
}

const Solver planner_solver = {
    .name = "planner",
    .summary = "Dynamic programming, with an upper bound on every policy",
    .problems = "opswtw",
    .parameters = {parameters, sizeof(PlannerSettings), presets},
    .search = tour_search,
    .policy = &(const Policy){prepare, decide, release},
    .bound = find_bound,
};
