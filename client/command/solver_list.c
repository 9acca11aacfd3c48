// `tourney solvers`: the methods and their parameters.
#include "base/text.h"
#include "client/command/actions.h"
#include "client/command/output.h"
#include "client/command/solver_options.h"

static json_t *describe_parameter(const Parameter *parameter) {
    Buffer initial = {0};
    Buffer range = {0};
    parameter_write_default(parameter, &initial);
    parameter_write_range(parameter, &range);
    json_t *row =
        json_pack("{ssssssss}", "name", parameter->name, "default", buffer_slice(&initial).data,
                  "range", buffer_slice(&range).data, "help", parameter->help);
    buffer_free(&initial);
    buffer_free(&range);
    return row;
}

static json_t *describe_table(const ParameterTable *table) {
    json_t *parameters = json_array();
    for (const Parameter *row = table->parameters; row && row->name; row++) {
        json_array_append_new(parameters, describe_parameter(row));
    }
    json_t *presets = json_array();
    for (const Preset *row = table->presets; row && row->name; row++) {
        json_array_append_new(presets, json_pack("{ssssss?}", "name", row->name, "assignments",
                                                 row->assignments, "help", row->help));
    }
    return json_pack("{soso}", "parameters", parameters, "presets", presets);
}

static json_t *describe_solver(const Solver *solver) {
    json_t *problem_names = json_array();
    for (Slice rest = slice_of(solver->problems), name; words_next(&rest, &name);) {
        json_array_append_new(problem_names, json_stringn(name.data, name.size));
    }
    json_t *row =
        json_pack("{sssssosbsb}", "name", solver->name, "summary", solver->summary, "problems",
                  problem_names, "policy", solver->policy != NULL, "bound", solver->bound != NULL);
    json_object_update_new(row, describe_table(&solver->parameters));
    json_object_set_new(row, "training",
                        solver->train ? describe_table(&solver->training_parameters) : json_null());
    return row;
}

bool run_solvers(Invocation *invocation, Error *error) {
    const Solver *chosen = NULL;
    if (given_text(invocation, "solver")) {
        chosen = given_solver(invocation, error);
        if (!chosen) {
            return false;
        }
    }
    json_t *rows = json_array();
    for (const Solver *const *solver = solvers; *solver; solver++) {
        if (!chosen || *solver == chosen) {
            json_array_append_new(rows, describe_solver(*solver));
        }
    }
    return output_packed(invocation, json_pack("{so}", "solvers", rows), error);
}
