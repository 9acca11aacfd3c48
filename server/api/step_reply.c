#include "server/api/columns.h"
#include "server/api/step_fields.h"

const char *const step_column_names[] = {
    "tour_time", "step_time", "reward", "penalty", "feasible", "violation", "done", NULL,
};

_Static_assert(sizeof(Violation) == sizeof(int), "a violation is written as an int");

Buffer *step_reply_start(Request *request, const StepRequest *step) {
    return step->binary ? exchange_reply(request->exchange, 200, STEP_BINARY_TYPE)
                        : request_reply(request, 200);
}

static bool is_wanted(const StepRequest *step, size_t column) {
    return step->columns & (1U << column);
}

void step_reply_emit(Buffer *out, const StepRequest *step, const Episode *states,
                     const Step *steps) {
    const Column columns[] = {
        COLUMN_OF(COLUMN_DOUBLE, states, time),   COLUMN_OF(COLUMN_DOUBLE, steps, step_time),
        COLUMN_OF(COLUMN_DOUBLE, steps, reward),  COLUMN_OF(COLUMN_DOUBLE, steps, penalty),
        COLUMN_OF(COLUMN_BOOL, states, feasible), COLUMN_OF(COLUMN_INT, steps, violation),
        COLUMN_OF(COLUMN_BOOL, states, done),
    };
    if (step->binary) {
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            if (is_wanted(step, i)) {
                column_pack(out, columns[i], step->count);
            }
        }
        return;
    }
    emit_object(out, NULL);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (is_wanted(step, i)) {
            column_emit(out, step_column_names[i], columns[i], step->count, step->as_arrays);
        }
    }
    emit_object_end(out);
}
