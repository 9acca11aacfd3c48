#include "client/command/solver_options.h"

#include <stdlib.h>

const Solver *given_solver(Invocation *invocation, Error *error) {
    const char *name = given_text(invocation, "solver");
    Buffer known = {0};
    for (const Solver *const *solver = solvers; *solver; solver++) {
        if (strcmp((*solver)->name, name) == 0) {
            buffer_free(&known);
            return *solver;
        }
        buffer_printf(&known, "%s%s", known.size ? ", " : "", (*solver)->name);
    }
    (void)fail_usage(invocation, error, "there is no solver \"%.64s\"; choose from: %s", name,
                     buffer_slice(&known).data);
    buffer_free(&known);
    return NULL;
}

static bool apply_given(const Invocation *invocation, const ParameterTable *table, void *settings,
                        Error *error) {
    bool timed = given_number(invocation, "time_limit", 0) > 0 && preset_find(table, "timed");
    const char *preset = given_text(invocation, "preset");
    bool ok = (!timed || settings_apply_preset(table, settings, "timed", error)) &&
              (!preset || settings_apply_preset(table, settings, preset, error));
    const json_t *assignments = json_object_get(invocation->values, "param");
    for (size_t i = 0; ok && i < json_array_size(assignments); i++) {
        const char *assignment = json_string_value(json_array_get(assignments, i));
        ok = settings_assign(table, settings, slice_of(assignment), error);
    }
    return ok;
}

void *given_settings(Invocation *invocation, const ParameterTable *table, Error *error) {
    if (given_number(invocation, "time_limit", 0) < 0) {
        (void)fail_usage(invocation, error, "--time-limit cannot be negative");
        return NULL;
    }
    void *settings = settings_create(table, NULL, error);
    if (settings && !apply_given(invocation, table, settings, error)) {
        invocation->exit_code = EXIT_USAGE;
        free(settings);
        return NULL;
    }
    return settings;
}
