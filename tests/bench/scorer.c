// The OPSWTW scorers on one thread, each beside the plain loop.
#include "base/stopwatch.h"
#include "sim/opswtw/course.h"
#include "tests/support/files.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    NODES = 65,
    SAMPLES = 10000,
    LEGS = 36,
    ROUNDS = 200,
};

typedef enum {
    PLAIN,
    VECTOR,
    NUMPY,
    EXACT,
    METHOD_COUNT
} Method;

static int by_midpoint(const void *a, const void *b, void *instance) {
    const OpswtwNode *first = &((const Opswtw *)instance)->nodes[*(const int *)a - 1];
    const OpswtwNode *second = &((const Opswtw *)instance)->nodes[*(const int *)b - 1];
    return (first->opens + first->closes) - (second->opens + second->closes);
}

static void run(Method method, const Opswtw *instance, Route tour, const Course *course) {
    Sampling sampling = {
        .rng = method == NUMPY ? RNG_NUMPY : RNG_PCG, .seed = 1, .samples = SAMPLES};
    TourScore score;
    TourExpectation expectation;
    VisitOutlook visits[NODES];
    Error error;
    bool ok = method == PLAIN   ? course_sample_pcg(course, kernel_plain, &sampling, &score, &error)
              : method == EXACT ? opswtw_expect(instance, tour, &expectation, visits, &error)
                                : opswtw_sample(instance, tour, &sampling, &score, &error);
    if (!ok) {
        give_up("%s", error.message);
    }
}

// The methods take turns and each keeps its best round, so that a busy moment favours none.
static void compare(const char *title, const Opswtw *instance, Route tour) {
    Course course;
    Error error;
    if (!course_create(&course, instance, tour, &error)) {
        give_up("%s", error.message);
    }
    double best[METHOD_COUNT] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        for (Method method = 0; method < METHOD_COUNT; method++) {
            double start = stopwatch_now();
            run(method, instance, tour, &course);
            best[method] = fmin(best[method], 1e3 * (stopwatch_now() - start));
        }
    }
    printf("%s: %d samples of %d legs\n", title, SAMPLES, course.leg_count);
    printf("  plain pcg loop     %6.3f ms  baseline\n", best[PLAIN]);
    printf("  vector pcg         %6.3f ms  %.1f times faster (target: at least 7)\n", best[VECTOR],
           best[PLAIN] / best[VECTOR]);
    printf("  numpy              %6.3f ms  %.2f of its time (target: at most 3)\n", best[NUMPY],
           best[NUMPY] / best[PLAIN]);
    printf("  exact expectation  %6.3f ms  %.2f of its time (target: at most 1)\n", best[EXACT],
           best[EXACT] / best[PLAIN]);
    course_free(&course);
}

int main(void) {
    Error error;
    Opswtw *instance = opswtw_generate(NODES, 6537855, &error); // the Track 1 test instance
    if (!instance) {
        give_up("%s", error.message);
    }
    int nodes[NODES];
    for (int i = 0; i < NODES; i++) {
        nodes[i] = i + 1;
    }
    qsort_r(nodes + 1, NODES - 1, sizeof *nodes, by_midpoint, instance);
    nodes[LEGS] = 1;
    compare("The earliest windows in order", instance, (Route){nodes, LEGS + 1});

    const char *path = optional_data("ai4tsp/tours/margaridinhas-test.out");
    Solution winner = {0};
    if (path &&
        opswtw_problem.read_solution(&instance->base, file_content(path), &winner, &error)) {
        compare("A winning tour of 2021", instance, solution_route(&winner, 0));
    } else {
        puts("A winning tour of 2021: skipped, as TOURNEY_DATA does not have it");
    }
    solution_free(&winner);
    instance_release(&instance->base);
    return 0;
}
