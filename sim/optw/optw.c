// OPTW behind the problem interface: its checker and its episodes.
#include "base/emit.h"
#include "sim/common/checker.h"
#include "sim/common/routes.h"
#include "sim/optw/files.h"
#include "sim/solution_file.h"

static void describe(const Instance *base, Buffer *out) {
    const Optw *instance = optw_of(base);
    emit_int(out, "decimals", instance->decimals);
    emit_array(out, "nodes");
    for (int i = 0; i < base->n_nodes; i++) {
        const OptwNode *node = &instance->nodes[i];
        point_emit_node(out, i, node->point);
        emit_number(out, "duration", optw_units(node->duration));
        emit_number(out, "opens", optw_units(node->opens));
        emit_number(out, "closes", optw_units(node->closes));
        emit_number(out, "prize", node->score);
        emit_object_end(out);
    }
    emit_array_end(out);
}

static bool read_solution(const Instance *instance, Slice file, Solution *solution, Error *error) {
    (void)instance;
    return solution_read_tour(file, solution, error);
}

static bool validate(const Instance *instance, const Solution *solution, Error *error) {
    return routes_require_one(instance, solution, error) &&
           route_validate(solution_route(solution, 0), (Numbering){.last = instance->n_nodes - 1},
                          error);
}

// Travels, waits and visits. Returns how late the visit starts, or a number that is not positive.
static OptwTime visit(const Optw *instance, int from, int to, OptwTime *clock) {
    const OptwNode *node = &instance->nodes[to];
    OptwTime start = optw_visit_start(node, *clock + optw_travel(instance, from, to));
    *clock = start + node->duration;
    return start - node->closes;
}

static void add_lateness(Checker *checker, const Optw *instance, int node, OptwTime late) {
    double closes = optw_units(instance->nodes[node].closes);
    if (node == 0) {
        checker_add(checker, (Breach){"time_limit", 1, node, optw_units(late)},
                    "the return is %.15g late: the depot closes at %.15g", optw_units(late),
                    closes);
    } else {
        checker_add(checker, (Breach){"window", 1, node, optw_units(late)},
                    "node %d is reached %.15g late: its window closes at %.15g", node,
                    optw_units(late), closes);
    }
}

static bool evaluate(const Instance *base, const Solution *solution, const Sampling *sampling,
                     Evaluation *evaluation, Buffer *report, Error *error) {
    (void)sampling;
    const Optw *instance = optw_of(base);
    Route visits = route_visits(solution_route(solution, 0), 0);
    Checker checker = checker_start(evaluation, report);
    OptwTime clock = instance->nodes[0].opens;
    double score = 0;
    for (int i = 0, at = 0; i <= visits.length; i++) {
        int next = i < visits.length ? visits.nodes[i] : 0;
        OptwTime late = visit(instance, at, next, &clock);
        if (late > 0) {
            add_lateness(&checker, instance, next, late);
        }
        score += instance->nodes[next].score;
        at = next;
    }
    bool ok = checker_finish(&checker, score, error);
    if (report) {
        emit_number(report, "tour_time", optw_units(clock));
    }
    return ok;
}

static void start(const Instance *instance, Episode *episode) {
    OptwTime opens = optw_of(instance)->nodes[0].opens;
    *episode = (Episode){.time = optw_units(opens), .ticks = opens, .feasible = true};
}

static Step step(const Instance *base, Episode *episode, int index, int noise, RngKind rng) {
    (void)noise;
    (void)rng;
    const Optw *instance = optw_of(base);
    Step result = {0};
    if (episode->done) {
        return result;
    }
    OptwTime before = episode->ticks;
    bool late = visit(instance, episode->at, index, &episode->ticks) > 0;
    result.step_time = optw_units(episode->ticks - before);
    result.reward = late ? 0 : instance->nodes[index].score;
    result.violation = late ? VIOLATION_WINDOW : VIOLATION_NONE;
    if (episode->ticks > instance->nodes[0].closes) {
        result.violation = VIOLATION_TIME_LIMIT;
    }
    episode->time = optw_units(episode->ticks);
    episode->reward += result.reward;
    episode->at = index;
    episode->feasible = episode->feasible && result.violation == VIOLATION_NONE;
    episode->done = index == 0;
    return result;
}

static const Stepper stepper = {.depot = 0, .start = start, .step = step};

const Problem optw_problem = {
    .name = "optw",
    .file_extension = "txt",
    .read = optw_read,
    .generate = optw_generate,
    .destroy = plane_instance_destroy,
    .write = optw_write,
    .describe = describe,
    .read_solution = read_solution,
    .validate = validate,
    .cost = routes_cost,
    .evaluate = evaluate,
    .stepper = &stepper,
};
