// OPSWTW behind the problem interface.
#include "base/emit.h"
#include "sim/opswtw/files.h"
#include "sim/opswtw/step.h"
#include "sim/opswtw/tour.h"

#include <stdlib.h>

enum {
    SAMPLE_COST = 4,  // of starting and summing a sample, in legs
    NUMPY_COST = 10,  // of a `numpy` leg, which no vector or thread can share
    TOUR_COST = 4000, // of preparing a tour and reporting on it
};

static Instance *generate(int n_nodes, uint32_t seed, Error *error) {
    Opswtw *instance = opswtw_generate(n_nodes, seed, error);
    return instance ? &instance->base : NULL;
}

static void describe(const Instance *base, Buffer *out) {
    const Opswtw *instance = opswtw_of(base);
    int n_nodes = base->n_nodes;
    emit_int(out, "time_limit", instance->time_limit);
    emit_array(out, "nodes");
    for (int i = 0; i < n_nodes; i++) {
        const OpswtwNode *node = &instance->nodes[i];
        emit_object(out, NULL);
        emit_int(out, "node", i + 1);
        emit_number(out, "x", node->x);
        emit_number(out, "y", node->y);
        emit_int(out, "opens", node->opens);
        emit_int(out, "closes", node->closes);
        emit_number(out, "prize", node->prize);
        emit_object_end(out);
    }
    emit_array_end(out);
    if (instance->matrix) {
        emit_array(out, "distances");
        for (int from = 0; from < n_nodes; from++) {
            emit_int_array(out, NULL, instance->matrix + (size_t)from * n_nodes, (size_t)n_nodes);
        }
        emit_array_end(out);
    }
}

static bool validate(const Instance *instance, const Solution *solution, Error *error) {
    int route_count = solution_route_count(solution);
    if (route_count != 1) {
        return fail(error, ERROR_INVALID, "an opswtw solution is one tour, not %d routes",
                    route_count);
    }
    return opswtw_validate_tour(opswtw_of(instance), solution_route(solution, 0), error);
}

static double cost(const Instance *instance, const Solution *solution, const Sampling *sampling) {
    Route tour = solution_route(solution, 0);
    double runs = sampling->rng == RNG_NUMPY
                      ? NUMPY_COST * ((double)sampling->samples + (double)sampling->skip)
                      : (double)sampling->samples;
    double exact = sampling->exact ? opswtw_expect_cost(opswtw_of(instance), tour) : 0;
    return TOUR_COST + runs * (opswtw_leg_count(tour) + SAMPLE_COST) + exact;
}

static void report_expectation(Route tour, const TourExpectation *expectation,
                               const VisitOutlook *visits, Buffer *report) {
    emit_number(report, "expected", expectation->score);
    emit_number(report, "overtime_probability", expectation->overtime_probability);
    if (!visits) {
        return;
    }
    emit_array(report, "nodes");
    for (int i = 0, count = opswtw_leg_count(tour); i < count; i++) {
        emit_object(report, NULL);
        emit_int(report, "node", tour.nodes[i + 1]);
        emit_number(report, "late_probability", visits[i].late_probability);
        emit_number(report, "wait_probability", visits[i].wait_probability);
        emit_number(report, "mean_arrival", visits[i].mean_arrival);
        emit_number(report, "earliest_arrival", visits[i].earliest_arrival);
        emit_number(report, "latest_arrival", visits[i].latest_arrival);
        emit_object_end(report);
    }
    emit_array_end(report);
}

static void report_score(const TourScore *score, Buffer *report) {
    emit_number(report, "score", score->score);
    emit_number(report, "stderr", score->standard_error);
    emit_number(report, "reward", score->reward);
    emit_number(report, "penalty", score->penalty);
    emit_number(report, "tour_time", score->tour_time);
    emit_number(report, "feasible_rate", score->feasible_rate);
}

static bool evaluate(const Instance *base, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error) {
    const Opswtw *instance = opswtw_of(base);
    Route tour = solution_route(solution, 0);
    VisitOutlook *visits = NULL;
    if (sampling->exact && report && !sampling->brief) {
        visits = allocate((size_t)tour.length, sizeof *visits, error);
        if (!visits) {
            return false;
        }
    }
    TourExpectation exact = {0};
    bool ok = !sampling->exact || opswtw_expect(instance, tour, &exact, visits, error);
    TourScore score = {exact.score, 0, exact.reward, exact.penalty, exact.tour_time, NAN};
    ok = ok && (sampling->samples == 0 || opswtw_sample(instance, tour, sampling, &score, error));
    *evaluation = (Evaluation){score.score, score.standard_error, .admissible = true};
    if (ok && report) {
        report_score(&score, report);
    }
    if (ok && report && sampling->exact) {
        report_expectation(tour, &exact, visits, report);
    }
    free(visits);
    return ok;
}

static const Stepper stepper = {.depot = 1, .start = opswtw_start, .step = opswtw_step};

const Problem opswtw_problem = {
    .name = "opswtw",
    .file_extension = "csv",
    .stochastic = true,
    .read = opswtw_read,
    .generate = generate,
    .destroy = opswtw_destroy,
    .write = opswtw_write,
    .describe = describe,
    .read_solution = opswtw_read_tour,
    .validate = validate,
    .cost = cost,
    .evaluate = evaluate,
    .stepper = &stepper,
};
