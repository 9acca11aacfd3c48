#include "solvers/convexers/control.h"

#include "base/emit.h"
#include "base/fields.h"
#include "base/text.h"

#include <math.h>

enum {
    FORMAT_VERSION = 1,
};

static const char *const decision_names[DECISION_COUNT] = {
    "size", "ending", "greedy", "accept", "restart",
};

static const char *const feature_names[FEATURE_COUNT] = {
    "bias", "budget", "restarts", "restart_age", "restart_stall", "stall", "gap",
};

const Control control_plain = {{
    [DECISION_ACCEPT] = {-3},
    [DECISION_RESTART] = {-4},
}};

double control_decide(const Control *control, Decision decision,
                      const double features[FEATURE_COUNT]) {
    double sum = 0;
    for (int i = 0; i < FEATURE_COUNT; i++) {
        sum += control->weights[decision][i] * features[i];
    }
    return 1 / (1 + exp(-sum));
}

void control_write(const Control *control, const char *origin, Buffer *out) {
    emit_object(out, NULL);
    emit_int(out, "version", FORMAT_VERSION);
    emit_string(out, "origin", origin);
    for (int decision = 0; decision < DECISION_COUNT; decision++) {
        emit_object(out, decision_names[decision]);
        for (int i = 0; i < FEATURE_COUNT; i++) {
            emit_number(out, feature_names[i], control->weights[decision][i]);
        }
        emit_object_end(out);
    }
    emit_object_end(out);
    buffer_append_char(out, '\n');
}

static bool read_weights(Control *control, const json_t *file, Error *error) {
    for (int decision = 0; decision < DECISION_COUNT; decision++) {
        const json_t *model = field_find(file, decision_names[decision]);
        for (int i = 0; i < FEATURE_COUNT; i++) {
            if (!field_require(model, feature_names[i], error) ||
                !field_number(model, feature_names[i], &control->weights[decision][i], error)) {
                return fail_at(error, "%s", decision_names[decision]);
            }
        }
    }
    return true;
}

bool control_read(Control *control, Slice text, Error *error) {
    Buffer decoded = {0};
    json_t *file =
        text_decode(text, &decoded, error) ? fields_parse(buffer_slice(&decoded), error) : NULL;
    int64_t version = 0;
    bool ok = file && field_require(file, "version", error) &&
              field_int(file, "version", 1, FORMAT_VERSION, &version, error) &&
              read_weights(control, file, error);
    json_decref(file);
    buffer_free(&decoded);
    return ok;
}
