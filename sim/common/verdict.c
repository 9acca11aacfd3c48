#include "sim/common/verdict.h"

#include "base/emit.h"

#include <stdarg.h>
#include <stdio.h>

Verdict verdict_start(Evaluation *evaluation, Buffer *report) {
    *evaluation = (Evaluation){.admissible = true};
    Verdict verdict = {.evaluation = evaluation, .report = report};
    if (report) {
        emit_array(&verdict.violations, NULL);
    }
    return verdict;
}

static void emit_unless(Buffer *out, const char *key, int value, int absent) {
    if (value == absent) {
        emit_null(out, key);
    } else {
        emit_int(out, key, value);
    }
}

void verdict_add(Verdict *verdict, Breach breach, const char *format, ...) {
    char message[sizeof verdict->evaluation->fault];
    int used = breach.route == NO_ROUTE
                   ? 0
                   : snprintf(message, sizeof message, "route %d: ", breach.route);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof message - (size_t)used, format, arguments);
    va_end(arguments);
    if (verdict->evaluation->admissible) {
        verdict->evaluation->admissible = false;
        memcpy(verdict->evaluation->fault, message, strlen(message) + 1);
    }
    if (verdict->report) {
        Buffer *out = &verdict->violations;
        emit_object(out, NULL);
        emit_string(out, "kind", breach.kind);
        emit_unless(out, "route", breach.route, NO_ROUTE);
        emit_unless(out, "node", breach.node, NO_NODE);
        emit_number(out, "amount", breach.amount);
        emit_string(out, "message", message);
        emit_object_end(out);
    }
}

bool verdict_serve(Verdict *verdict, int *served_by, int route, int node) {
    if (served_by[node] == NO_ROUTE) {
        served_by[node] = route;
        return true;
    }
    verdict_add(verdict, (Breach){"repeated", route, node, 1},
                "node %d is visited twice, first by route %d", node, served_by[node]);
    return false;
}

void verdict_check_load(Verdict *verdict, int route, int64_t load, int capacity) {
    if (load > capacity) {
        verdict_add(verdict, (Breach){"capacity", route, NO_NODE, (double)(load - capacity)},
                    "the load of %lld exceeds the capacity of %d", (long long)load, capacity);
    }
}

void verdict_check_fleet(Verdict *verdict, int routes, int vehicles) {
    if (routes > vehicles) {
        verdict_add(verdict, (Breach){"vehicles", NO_ROUTE, NO_NODE, routes - vehicles},
                    "there are %d routes, but vehicles is %d", routes, vehicles);
    }
}

bool verdict_finish(Verdict *verdict, double score, Error *error) {
    verdict->evaluation->score = score;
    if (!verdict->report) {
        return true;
    }
    emit_array_end(&verdict->violations);
    emit_number(verdict->report, "score", score);
    emit_bool(verdict->report, "feasible", verdict->evaluation->admissible);
    emit_raw(verdict->report, "violations", buffer_slice(&verdict->violations));
    bool ok = buffer_check(&verdict->violations, error);
    buffer_free(&verdict->violations);
    return ok;
}
