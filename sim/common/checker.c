#include "sim/common/checker.h"

#include "base/emit.h"

#include <stdarg.h>
#include <stdio.h>

Checker checker_start(Evaluation *evaluation, Buffer *report) {
    *evaluation = (Evaluation){.admissible = true};
    Checker checker = {.evaluation = evaluation, .report = report};
    if (report) {
        emit_array(&checker.violations, NULL);
    }
    return checker;
}

static void emit_unless(Buffer *out, const char *key, int value, int absent) {
    if (value == absent) {
        emit_null(out, key);
    } else {
        emit_int(out, key, value);
    }
}

void checker_add(Checker *checker, Breach breach, const char *format, ...) {
    char message[sizeof checker->evaluation->fault];
    int used = breach.route == NO_ROUTE
                   ? 0
                   : snprintf(message, sizeof message, "route %d: ", breach.route);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof message - (size_t)used, format, arguments);
    va_end(arguments);
    if (checker->evaluation->admissible) {
        checker->evaluation->admissible = false;
        memcpy(checker->evaluation->fault, message, strlen(message) + 1);
    }
    if (checker->report) {
        Buffer *out = &checker->violations;
        emit_object(out, NULL);
        emit_string(out, "kind", breach.kind);
        emit_unless(out, "route", breach.route, NO_ROUTE);
        emit_unless(out, "node", breach.node, NO_NODE);
        emit_number(out, "amount", breach.amount);
        emit_string(out, "message", message);
        emit_object_end(out);
    }
}

bool checker_serve(Checker *checker, int *served_by, int route, int node) {
    if (served_by[node] == NO_ROUTE) {
        served_by[node] = route;
        return true;
    }
    checker_add(checker, (Breach){"repeated", route, node, 1},
                "node %d is visited twice, first by route %d", node, served_by[node]);
    return false;
}

void checker_limit_load(Checker *checker, int route, int64_t load, int capacity) {
    if (load > capacity) {
        checker_add(checker, (Breach){"capacity", route, NO_NODE, (double)(load - capacity)},
                    "the load of %lld exceeds the capacity of %d", (long long)load, capacity);
    }
}

void checker_limit_fleet(Checker *checker, int routes, int vehicles) {
    if (routes > vehicles) {
        checker_add(checker, (Breach){"vehicles", NO_ROUTE, NO_NODE, routes - vehicles},
                    "there are %d routes, but vehicles is %d", routes, vehicles);
    }
}

bool checker_finish(Checker *checker, double score, Error *error) {
    checker->evaluation->score = score;
    if (!checker->report) {
        return true;
    }
    emit_array_end(&checker->violations);
    emit_number(checker->report, "score", score);
    emit_bool(checker->report, "feasible", checker->evaluation->admissible);
    emit_raw(checker->report, "violations", buffer_slice(&checker->violations));
    bool ok = buffer_check(&checker->violations, error);
    buffer_free(&checker->violations);
    return ok;
}
