// The planner's expected score beside its upper bound, on the instances of an archive or, without
// one, on generated instances.
#include "base/parallel.h"
#include "base/stopwatch.h"
#include "sim/instance_set.h"
#include "solvers/planner/bound.h"
#include "solvers/planner/lookahead.h"
#include "solvers/planner/plan.h"
#include "tests/support/files.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    EPISODES = 100,
    GENERATED = 25, // of each size
};

static const int sizes[] = {20, 50, 100, 200};

// Of one instance, or the sum of several.
typedef struct {
    int count;
    double score;
    double variance; // of the estimate of `score`
    double bound;
    int whole;   // its whole state space fitted
    int optimal; // it is within 0.001 of its bound, by two standard errors
    int close;   // within 0.01
    double plan_seconds;
    double bound_seconds;
} Tally;

typedef struct {
    const InstanceSet *set;
    const void *settings;
    Tally *tallies;
} Bench;

static void require(bool ok, const Error *error) {
    if (!ok) {
        give_up("%s", error->message);
    }
}

static double thread_seconds(void) {
    return stopwatch_read(CLOCK_THREAD_CPUTIME_ID);
}

static Tally measure(const Instance *instance, const void *settings, uint64_t seed) {
    Error error;
    Job job = job_create(instance, settings, seed);
    double start = thread_seconds();
    Plan *plan = plan_create(&job, &error);
    require(plan, &error);
    double planned = thread_seconds();
    Bound bound;
    require(bound_find(&job, OVERTIME_EACH_STEP, &bound, &error), &error);
    double bounded = thread_seconds();
    Estimate score;
    require(
        lookahead_rehearse(&plan->terrain, &plan->values, EPISODES, &job.rng, &score, NULL, &error),
        &error);
    double gap = bound.value - score.mean + 2 * score.standard_error;
    Tally tally = {
        .count = 1,
        .score = score.mean,
        .variance = score.standard_error * score.standard_error,
        .bound = bound.value,
        .whole = plan->kind <= PLAN_WHOLE,
        .optimal = gap <= 0.001,
        .close = gap <= 0.01,
        .plan_seconds = planned - start,
        .bound_seconds = bounded - planned,
    };
    plan_destroy(plan);
    return tally;
}

static void measure_task(void *context, size_t index, int worker) {
    (void)worker;
    Bench *bench = context;
    bench->tallies[index] = measure(bench->set->items[index].instance, bench->settings, index);
}

static void add(Tally *sum, Tally one) {
    sum->count += one.count;
    sum->score += one.score;
    sum->variance += one.variance;
    sum->bound += one.bound;
    sum->whole += one.whole;
    sum->optimal += one.optimal;
    sum->close += one.close;
    sum->plan_seconds += one.plan_seconds;
    sum->bound_seconds += one.bound_seconds;
}

static void print_row(const char *label, Tally sum) {
    printf("%-18s %5d %9.4f %7.4f %9.4f %6d %7d %6d %7.1f %7.1f\n", label, sum.count,
           sum.score / sum.count, sqrt(sum.variance) / sum.count, sum.bound / sum.count, sum.whole,
           sum.optimal, sum.close, sum.plan_seconds, sum.bound_seconds);
}

static void measure_set(const InstanceSet *set, const void *settings) {
    Error error;
    Bench bench = {set, settings, allocate(set->count, sizeof(Tally), &error)};
    require(bench.tallies, &error);
    parallel_for(parallel_cores(), set->count, measure_task, &bench);
    Tally all = {0};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        Tally sum = {0};
        for (int i = 0; i < set->count; i++) {
            if (set->items[i].instance->n_nodes == sizes[size]) {
                add(&sum, bench.tallies[i]);
            }
        }
        char label[32];
        snprintf(label, sizeof label, "%d nodes", sizes[size]);
        print_row(label, sum);
        add(&all, sum);
    }
    print_row("all", all);
    free(bench.tallies);
}

static Opswtw *generate(int n_nodes, uint32_t seed) {
    Error error;
    Opswtw *instance = opswtw_generate(n_nodes, seed, &error);
    require(instance, &error);
    return instance;
}

static void generate_set(InstanceSet *set) {
    for (int seed = 0; seed < GENERATED * (int)COUNT_OF(sizes); seed++) {
        Error error;
        char name[16];
        snprintf(name, sizeof name, "%d", seed);
        Opswtw *instance = generate(sizes[seed / GENERATED], seed);
        require(instance_set_add(set, name, &instance->base, &error), &error);
        instance_release(&instance->base);
    }
}

static void measure_extremes(const void *settings) {
    Opswtw *large = generate(2000, 1);
    print_row("2000 nodes", measure(&large->base, settings, 1));
    instance_release(&large->base);
    Opswtw *open = generate(200, 1);
    for (int i = 0; i < open->base.n_nodes; i++) {
        open->nodes[i].opens = 0;
        open->nodes[i].closes = OPSWTW_MAX_TIME;
    }
    print_row("200, always open", measure(&open->base, settings, 1));
    instance_release(&open->base);
}

int main(int argc, char **argv) {
    Error error;
    void *settings = settings_create(&planner_solver.parameters, NULL, &error);
    require(settings, &error);
    InstanceSet set = {0};
    if (argc > 1) {
        Spool archive = {0};
        require(spool_open_file(&archive, argv[1], &error) &&
                    instance_set_load(&set, &opswtw_problem, &archive, NULL, NULL, &error),
                &error);
        spool_free(&archive);
    } else {
        generate_set(&set);
    }
    printf("%-18s %5s %9s %7s %9s %6s %7s %6s %7s %7s\n", "", "count", "expected", "error", "bound",
           "whole", "<0.001", "<0.01", "plan s", "bound s");
    measure_set(&set, settings);
    if (argc == 1) {
        measure_extremes(settings);
    }
    instance_set_free(&set);
    free(settings);
    return 0;
}
