// GET /v1/compare
#include "sim/referee/comparison.h"
#include "server/api/resources.h"

#include <math.h>

static bool load_side(Request *request, const char *name, Dossier *dossier, Error *error) {
    int64_t id = 0;
    return query_int(request, name, 1, INT64_MAX, &id, error) &&
           (id || fail(error, ERROR_MALFORMED, "the query parameter %s is required", name)) &&
           dossier_load(&request->context, id, dossier, error);
}

static Contender contender_of(const Dossier *dossier) {
    return (Contender){&dossier->competition, &dossier->roster, &dossier->submission.result};
}

static void emit_side(Buffer *out, const char *key, const Dossier *dossier) {
    emit_object(out, key);
    submission_emit_summary(&dossier->submission, out);
    emit_object_end(out);
}

static void emit_interval(Buffer *out, const char *key, Difference difference) {
    if (isnan(difference.margin)) {
        emit_null(out, key);
        return;
    }
    emit_array(out, key);
    emit_number(out, NULL, difference.value - difference.margin);
    emit_number(out, NULL, difference.value + difference.margin);
    emit_array_end(out);
}

static void emit_by_instance(Buffer *out, const InstanceComparison *comparison) {
    emit_number(out, "instance_difference", comparison->mean.value);
    emit_interval(out, "instance_interval", comparison->mean);
    emit_object(out, "wins");
    emit_int(out, "a", comparison->a_wins);
    emit_int(out, "b", comparison->b_wins);
    emit_int(out, "ties", comparison->count - comparison->a_wins - comparison->b_wins);
    emit_object_end(out);
    emit_array(out, "instances");
    for (int i = 0; i < comparison->count; i++) {
        const ScorePair *pair = &comparison->pairs[i];
        emit_object(out, NULL);
        emit_string(out, "name", pair->name);
        emit_number(out, "a", pair->a);
        emit_number(out, "b", pair->b);
        emit_number(out, "difference", pair->a - pair->b);
        emit_object_end(out);
    }
    emit_array_end(out);
}

bool comparison_get(Request *request, Error *error) {
    static const char *const methods[] = {[COMPARED_EXACTLY] = "exact",
                                          [COMPARED_IN_PAIRS] = "paired",
                                          [COMPARED_INDEPENDENTLY] = "independent"};
    Dossier a;
    Dossier b;
    if (!load_side(request, "a", &a, error) || !load_side(request, "b", &b, error)) {
        return false;
    }
    if (a.competition.problem != b.competition.problem) {
        return fail(error, ERROR_INVALID, "a solves %s and b solves %s, so they do not compare",
                    a.competition.problem->name, b.competition.problem->name);
    }
    InstanceComparison by_instance;
    if (!instances_compare(contender_of(&a), contender_of(&b), &by_instance,
                           &request->context.arena, error)) {
        return false;
    }
    Difference difference = results_compare(contender_of(&a), contender_of(&b));
    Buffer *out = reply_object(request, 200);
    emit_side(out, "a", &a);
    emit_side(out, "b", &b);
    emit_number(out, "difference", difference.value);
    emit_number(out, "stderr", difference.standard_error);
    emit_interval(out, "interval", difference);
    emit_string(out, "method", methods[difference.method]);
    emit_bool(out, "significant", difference_is_significant(difference));
    emit_by_instance(out, &by_instance);
    emit_object_end(out);
    return true;
}
