// `pointer` on the OPTW benchmarks and on new tourists in their regions, beside ILS.
//
//     bench-pointer FOLDER paper|all|tourists [ASSIGNMENTS]
#include "base/fields.h"
#include "base/stopwatch.h"
#include "sim/benchmark.h"
#include "solvers/pointer/tourists.h"
#include "solvers/solver.h"
#include "tests/support/files.h"

#include <stdio.h>
#include <stdlib.h>

extern const Solver pointer_solver;
extern const Solver ils_solver;

enum {
    TOURISTS = 8, // in each region
    PUBLISHED_ILS = 3,
};

static const char papers_subset[] =
    "c101 c102 r101 r102 rc101 rc102 c201 c202 r201 r202 rc201 rc202 "
    "pr01 pr02 pr03 pr04 pr11 pr12 pr13 pr14 "
    "t101 t105 t114 t117 t201 t202 t203 t204";

static Error error;

typedef struct {
    const Solver *solver;
    void *settings;
    void *model;
} Contestant;

typedef struct {
    int count;
    double score;
    double ils;
    double seconds;
    double slowest;
} Totals;

static Contestant contestant_of(const Solver *solver, const char *assignments) {
    Contestant contestant = {solver, settings_create(&solver->parameters, assignments, &error),
                             NULL};
    if (contestant.settings && solver->load) {
        contestant.model = solver->load(contestant.settings, &optw_problem, &error);
    }
    if (!contestant.settings || (solver->load && !contestant.model)) {
        give_up("%s", error.message);
    }
    return contestant;
}

static double checked_score(const Contestant *contestant, const Instance *instance) {
    Job job = job_create(instance, contestant->settings, 1);
    job.model = contestant->model;
    Solution tour = {0};
    Evaluation result;
    if (!contestant->solver->search(&job, &tour, &error) ||
        !optw_problem.evaluate(instance, &tour, &(Sampling){0}, &result, NULL, &error)) {
        give_up("%s", error.message);
    }
    if (!result.admissible) {
        give_up("%s", result.fault);
    }
    solution_free(&tour);
    return result.score;
}

static void add(Totals *totals, const Contestant *pointer, const Instance *instance, double ils) {
    double started = stopwatch_cpu();
    totals->score += checked_score(pointer, instance);
    double seconds = stopwatch_cpu() - started;
    totals->count++;
    totals->ils += ils;
    totals->seconds += seconds;
    totals->slowest = fmax(totals->slowest, seconds);
}

static void add_tourists(Totals *totals, const Contestant *pointer, const Contestant *ils,
                         const Instance *region, int stream) {
    Pcg32 rng = pcg32_seeded(1, stream);
    for (int i = 0; i < TOURISTS; i++) {
        Optw *tourist = tourist_sample(optw_of(region), &rng, &error);
        if (!tourist) {
            give_up("%s", error.message);
        }
        add(totals, pointer, &tourist->base, checked_score(ils, &tourist->base));
        instance_release(&tourist->base);
    }
}

static void report(const Benchmark *benchmark, const char *family, const char *set,
                   const Contestant *pointer, const Contestant *ils) {
    Totals totals = {0};
    for (int i = 0; i < benchmark->instances.count; i++) {
        const NamedInstance *item = &benchmark->instances.items[i];
        if (strcmp(benchmark->rows[i].group, family) != 0 ||
            (strcmp(set, "all") != 0 && !fields_list_has(papers_subset, item->name))) {
            continue;
        }
        if (strcmp(set, "tourists") == 0) {
            add_tourists(&totals, pointer, ils, item->instance, i);
        } else {
            add(&totals, pointer, item->instance, benchmark->rows[i].results[PUBLISHED_ILS]);
        }
    }
    printf("  %-8s %3d instances: %7.2f, ILS %7.2f (%+5.1f%%), %.3f CPU s each, %.3f at most\n",
           family, totals.count, totals.score / totals.count, totals.ils / totals.count,
           100 * (totals.score / totals.ils - 1), totals.seconds / totals.count, totals.slowest);
}

int main(int argc, char **argv) {
    if (argc < 3 || !fields_list_has("paper all tourists", argv[2])) {
        give_up("usage: bench-pointer FOLDER paper|all|tourists [ASSIGNMENTS]");
    }
    Benchmark benchmark = {0};
    if (!benchmark_load(&benchmark, &optw_problem, argv[1], &error)) {
        give_up("%s", error.message);
    }
    if (strcmp(benchmark_result_name(PUBLISHED_ILS), "ils") != 0) {
        give_up("the published results have changed their order");
    }
    Contestant pointer = contestant_of(&pointer_solver, argv[3]);
    Contestant ils = contestant_of(&ils_solver, NULL);
    printf("%s %s\n", argv[2], argc > 3 ? argv[3] : "");
    const char *families[] = {"solomon", "cordeau", "gavalas"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        report(&benchmark, families[i], argv[2], &pointer, &ils);
    }
    pointer_solver.unload(pointer.model);
    free(pointer.settings);
    free(ils.settings);
    benchmark_free(&benchmark);
}
